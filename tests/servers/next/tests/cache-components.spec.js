import { findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import {
  expectNoVisitor,
  fetchAsStranger,
  NAVIGATION,
  PREFETCH,
  testNavigationToStaticPages,
} from './shared-pages.js';
import { createNextApp, ownData } from './support.js';

test.describe.configure({ mode: 'serial' });

let server;
test.beforeAll(async () => {
  const app = await createNextApp('cache-components');
  const env = { CACHE_COMPONENTS: '1' };
  await app.build(env);
  server = await app.start(env);
});
test.afterAll(() => server?.stop());

test("'use cache' sees initial values, while 200 visitors see their own", async () => {
  const isRight = (html, name) =>
    textOf(html, 'cached') === 'cache' &&
    ['server', 'client'].every((id) => textOf(html, id) === ownData(name));
  const wrong = await findWrongResponses(`${server.url}/cached`, isRight);
  expect(wrong.slice(0, 1)).toEqual([]);
});

test('a page that is prerendered in two passes shows the writes of one', async () => {
  for (const name of ['a', 'b', 'c']) {
    const html = await (await fetch(`${server.url}/prerendered/${name}`)).text();
    expect(textOf(html, 'client')).toBe(`${name} | ${name}`);
  }
});

for (const [name, when] of [
  ['a', 'by the build'],
  ['b', "in a visitor's request"],
]) {
  test(`a shell that is made ${when} has no visitor's data, nor have its prefetches`, async () => {
    const url = `${server.url}/partial/${name}`;
    const isRight = (html, visitor) =>
      textOf(html, 'cached') === `${name} | ` &&
      textOf(html, 'article').endsWith(` | ${visitor}`) &&
      html.match(/visitor-\d+/g).every((shown) => shown === visitor);
    expect((await findWrongResponses(url, isRight)).slice(0, 1)).toEqual([]);
    const shell = { ...PREFETCH, 'next-router-segment-prefetch': '/_full' };
    for (const headers of [{}, NAVIGATION, shell]) {
      expect(await fetchAsStranger(url, headers)).not.toMatch(/visitor-\d/);
    }
  });
}

test("a static page that is made in a visitor's request has none of their data", () =>
  expectNoVisitor(`${server.url}/shared/static/c`, 'c'));

testNavigationToStaticPages(() => `${server.url}/shared`);

test('a cached part and a streamed part of one page both hydrate', async ({ page }) => {
  await page.context().addCookies([{ name: 'visitor', value: 'Ada', url: server.url }]);
  await page.goto(`${server.url}/cached`, { waitUntil: 'networkidle' });
  await page.locator('#count', { hasText: '1' }).click();
  await expect(page.locator('#count')).toHaveText('2');
  await expect(page.locator('#client')).toHaveText(ownData('Ada'));
  expect(server.output()).not.toContain('Crosstore');
});
