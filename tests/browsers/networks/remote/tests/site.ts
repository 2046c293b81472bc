import { serve, test as base } from '@crosstore/browser-kit';

type Stop = () => unknown;

export const test = base.extend<{
  /** Takes a function to call when the test ends. */
  defer: (stop: Stop) => void;
  /** Serves the built site on a new loopback origin. */
  origin: () => Promise<string>;
}>({
  async defer({ context }, use) {
    const stops: Stop[] = [];
    await use((stop) => stops.unshift(stop));
    // Pages go first: they would try to reconnect.
    for (const page of context.pages()) await page.close();
    for (const stop of stops) await stop();
  },
  origin: ({ defer }, use) =>
    use(async () => {
      const site = await serve(new URL('../../dist', import.meta.url));
      defer(site.stop);
      return site.url;
    }),
});
