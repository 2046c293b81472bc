import type { Mount } from '../../common/mount';

/** Fetches an app's script and styles. */
export async function loadApp(name: string, attempt: number): Promise<Mount> {
  const [app] = await Promise.all([
    loadScript(name, attempt) as Promise<{ mount: Mount }>,
    loadStyles(addressOf(`${name}/index.css`, attempt)),
  ]);
  return app.mount;
}

export function loadScript(name: string, attempt: number): Promise<unknown> {
  return import(/* @vite-ignore */ addressOf(`${name}/index.js`, attempt));
}

/** In production each app would come from its team's own server. */
function addressOf(file: string, attempt: number): string {
  // A browser remembers a module that failed, so another try needs another address.
  const query = attempt > 1 ? `?attempt=${attempt}` : '';
  return new URL(`apps/${file}${query}`, document.baseURI).href;
}

function loadStyles(href: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const link = Object.assign(document.createElement('link'), { rel: 'stylesheet', href });
    link.onload = resolve;
    link.onerror = () => reject(new Error(`Could not load ${href}`));
    document.head.append(link);
  });
}
