import { findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import {
  expectNoVisitor,
  fetchAsStranger,
  startAsAda,
  testNavigationToStaticPages,
} from './shared-pages.js';

const shows = (html, name, ids) => ids.every((id) => textOf(html, id) === `${name} | ${name}`);

/** @param {() => string} url The running proof's address. */
export function describePagesRouter(url) {
  async function dataUrlOf(path) {
    const html = await fetchAsStranger(`${url()}/pages/plain`);
    return `${url()}/_next/data/${html.match(/"buildId":"(.+?)"/)[1]}${path}.json`;
  }

  async function expectStaticPage(name) {
    const html = await fetchAsStranger(`${url()}/pages/static/${name}`);
    expect(shows(html, name, ['server', 'client']), html).toBe(true);
    const data = await fetchAsStranger(await dataUrlOf(`/pages/static/${name}`));
    expect(data).toContain(`orders of ${name}`);
    expect(html + data).not.toMatch(/visitor-\d|stranger|basket/);
  }

  test.describe('the Pages Router', () => {
    test('200 interleaved visitors each see their own data in an API route', async () => {
      const isRight = (html, name) => shows(html, name, ['server']);
      expect(await findWrongResponses(`${url()}/api/visitor`, isRight)).toEqual([]);
    });

    test('also on the Edge runtime', async () => {
      const isRight = (html, name) => textOf(html, 'server') === name;
      expect(await findWrongResponses(`${url()}/api/edge`, isRight)).toEqual([]);
    });

    for (const [path, loader] of [
      ['own', 'getServerSideProps'],
      ['initial', 'getInitialProps'],
    ]) {
      test(`and with ${loader}, after the app's getInitialProps`, async () => {
        const isRight = (html, name) =>
          shows(html, name, ['server', 'client']) &&
          textOf(html, 'article') === `none | ${name}` &&
          html.match(/visitor-\d+/g).every((shown) => shown === name);
        const wrong = await findWrongResponses(`${url()}/pages/${path}`, isRight);
        expect(wrong.slice(0, 1)).toEqual([]);
      });
    }

    test('each page that the build prerenders has its own scope', async () => {
      for (const name of ['a', 'b', 'c']) await expectStaticPage(name);
    });

    test("a static page that is made in a visitor's request has none of their data", async () => {
      await expectNoVisitor(`${url()}/pages/static/d`, 'd');
      await expectStaticPage('d');
    });

    test('nor has one that their API call revalidates, in either router', async () => {
      for (const path of ['/pages/static/c', '/shared/static/b']) {
        const before = await fetchAsStranger(url() + path);
        await fetchAsStranger(`${url()}/api/visitor?revalidate=${path}`);
        const after = await fetchAsStranger(url() + path);
        expect(after).not.toBe(before);
        expect(after).not.toContain('stranger');
      }
      await expectStaticPage('c');
    });

    test('nor has a response that getServerSideProps makes public', async () => {
      await expectNoVisitor(`${url()}/pages/public`, 'public');
      await expectNoVisitor(`${url()}/pages/public?silent=1`, 'public');
      expect(await fetchAsStranger(await dataUrlOf('/pages/public'))).not.toContain('stranger');
    });

    test("a POST to that page is handled once, with the visitor's data", async () => {
      const init = { method: 'POST', headers: { cookie: 'visitor=Ada' } };
      const html = await (await fetch(`${url()}/pages/public`, init)).text();
      expect(textOf(html, 'article')).toBe('public | Ada');
    });

    testNavigationToStaticPages(() => `${url()}/pages`);

    test("only the visitor's own page replaces their data, and none fetches again", async ({
      page,
    }) => {
      const go = await startAsAda(page, `${url()}/pages`);
      await go('plain', 'none');
      await go('public', 'public');
      await go('own', 'public', 'Ada');
      await expect(page.locator('#orders')).toHaveText('orders of Ada');
      await expect(page.locator('html')).not.toHaveAttribute('data-fetched');
    });
  });
}
