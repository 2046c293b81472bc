import { crossBrowserTest, expect, serve } from '@crosstore/browser-kit';

export const test = crossBrowserTest.extend({
  site: [
    async ({}, use) => {
      const site = await serve(new URL('../dist', import.meta.url));
      await use(site);
      await site.stop();
    },
    { scope: 'worker' },
  ],
  async page({ page, site }, use) {
    await page.goto(site.url);
    await use(page);
  },
});

/** Polls the text of each match in the panel: its pieces joined by spaces, less any time. */
export function expectTexts(page, selector) {
  const read = (selector) => {
    const root = document.querySelector('crosstore-inspector').shadowRoot;
    const piecesOf = (node) =>
      node.data ?? (node.localName === 'time' ? [] : [...node.childNodes].flatMap(piecesOf));
    return [...root.querySelectorAll(selector)].map((match) =>
      piecesOf(match).join(' ').replace(/\s+/g, ' '),
    );
  };
  return expect.poll(() => page.evaluate(read, selector));
}

export const expectStores = (page) => expectTexts(page, '.stores .row');

/** Newest first. */
export const expectLog = (page) => expectTexts(page, '.log .row');
