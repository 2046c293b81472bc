import { expectOutput, serve, crossBrowserTest as base } from '@crosstore/browser-kit';

/** `origin()` serves the built site on a new loopback origin. */
export const test = base.extend<{ origin: () => Promise<string> }>({
  async origin({}, use) {
    const sites = [];
    await use(async () => {
      sites.push(await serve(new URL('../../dist/sync/site', import.meta.url)));
      return sites.at(-1).url;
    });
    for (const site of sites) await site.stop();
  },
});

export async function expectShown(views, value) {
  for (const view of views) await expectOutput(view, JSON.stringify(value));
}

export function write(view, values) {
  return view.evaluate((values) => app.write(values), values);
}
