import { serve, test as base } from '@crosstore/browser-kit';

/** `url` is the built site on a new loopback origin, whose storage is empty. */
export const test = base.extend<{ url: string }>({
  async url({}, use) {
    const site = await serve(new URL('../dist', import.meta.url));
    await use(site.url);
    await site.stop();
  },
});
