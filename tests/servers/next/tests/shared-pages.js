import { findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import { open } from './support.js';

/** The headers with which the App Router navigates and prefetches. */
export const NAVIGATION = { rsc: '1' };
export const PREFETCH = { ...NAVIGATION, 'next-router-prefetch': '1' };

export async function fetchAsStranger(url, headers) {
  const response = await fetch(url, { headers: { cookie: 'visitor=stranger', ...headers } });
  expect(response.status, url).toBe(200);
  return response.text();
}

/** 200 visitors ask for the page at once, and each gets `article` and nobody's data. */
export async function expectNoVisitor(url, article) {
  const isRight = (html) => textOf(html, 'article') === `${article} | ` && !/visitor-\d/.test(html);
  expect((await findWrongResponses(url, isRight)).slice(0, 1)).toEqual([]);
}

/** Opens Ada's own page, where she adds to her basket. Resolves to a function that follows a link. */
export async function startAsAda(page, base) {
  await page.context().addCookies([{ name: 'visitor', value: 'Ada', url: new URL(base).origin }]);
  await open(page, `${base}/own`, '#article');
  await page.locator('#add').click();
  await expectArticle(page, 'none');
  return async (path, article, basket) => {
    await page.locator(`a[href$="/${path}"]`).click();
    await page.waitForURL(`${base}/${path}`);
    await expectArticle(page, article, basket);
  };
}

function expectArticle(page, article, basket = 'Ada,tea') {
  return expect(page.locator('#article:visible')).toHaveText(`${article} | ${basket}`);
}

/** @param {() => string} base The address above `/own` and `/static/[name]`. */
export function testNavigationToStaticPages(base) {
  test("static pages show their own data on every visit, and keep the visitor's", async ({
    page,
  }) => {
    const go = await startAsAda(page, base());
    for (const name of ['a', 'b', 'a']) await go(`static/${name}`, name);
    for (const name of ['b', 'a']) {
      await page.goBack();
      await expectArticle(page, name);
    }
    // The build has not made this one.
    await go('static/late', 'late');
  });
}
