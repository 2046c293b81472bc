import type { Mount } from '../../contract';

/** Fetches an app's script and styles. In production each would come from its team's own server. */
export async function loadApp(name: string, attempt: number): Promise<Mount> {
  // A browser remembers a module that failed, so another try needs another address.
  const query = attempt > 1 ? `?attempt=${attempt}` : '';
  const address = (file: string) => new URL(`apps/${name}/${file}${query}`, document.baseURI).href;
  const [app] = await Promise.all([
    import(/* @vite-ignore */ address('index.js')) as Promise<{ mount: Mount }>,
    loadStyles(address('index.css')),
  ]);
  return app.mount;
}

function loadStyles(href: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const link = Object.assign(document.createElement('link'), { rel: 'stylesheet', href });
    link.onload = resolve;
    link.onerror = () => reject(new Error(`Could not load ${href}`));
    document.head.append(link);
  });
}
