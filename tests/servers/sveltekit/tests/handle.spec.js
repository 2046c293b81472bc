import { expect, startExample, test } from '@crosstore/browser-kit';
import { createServer } from 'vite';

let site;
test.beforeAll(async () => (site = await startExample(new URL('..', import.meta.url))));
test.afterAll(() => site.stop());

async function ask(path, visitor) {
  const headers = visitor ? { cookie: `visitor=${visitor}` } : {};
  return (await fetch(site.url + path, { headers })).text();
}

async function visit(page, visitor, path = '/') {
  const cookie = { name: 'visitor', value: encodeURIComponent(visitor), url: site.url };
  await page.context().addCookies([cookie]);
  await page.goto(site.url + path);
  await expect(page.locator('main')).toHaveAttribute('data-hydrated', 'true');
}

test('the scope holds through load functions, the render, the payload and endpoints', async () => {
  const check = async (visitor) => {
    const [html, answer] = await Promise.all([ask('/', visitor), ask('/whoami', visitor)]);
    expect(html).toContain(`<h1>Hello ${visitor}</h1>`);
    expect(html).toContain(`<p>Orders of ${visitor}, from the server</p>`);
    expect(new Set(html.match(/guest\d+/g))).toEqual(new Set([visitor]));
    expect(answer).toBe(`Orders of ${visitor}, from the server`);
  };
  await Promise.all(Array.from({ length: 100 }, (_, index) => check(`guest${index}`)));
  expect(await ask('/')).toContain('<h1>Hello nobody</h1>');
});

test("with a bare $store and no set-up, no page shows another's data", async () => {
  const visitors = Array.from({ length: 50 }, (_, index) => `guest${index}`);
  const namesIn = (html) => [...new Set(html.match(/guest\d+/g))];
  const pages = await Promise.all(visitors.map((visitor) => ask('/bare', visitor)));
  pages.forEach((html, index) => expect([[], [visitors[index]]]).toContainEqual(namesIn(html)));
  // The request that imported the route made the store, and so may write it.
  expect(pages.filter((html) => !html.includes('that has no scope')).length).toBeLessThanOrEqual(1);
  expect(namesIn(await ask('/bare'))).toEqual([]);

  const scoped = await Promise.all(visitors.map((visitor) => ask('/bare?scoped', visitor)));
  expect(scoped.map(namesIn)).toEqual(visitors.map((visitor) => [visitor]));
});

test('in development too, the write throws an error that says what to add', async () => {
  const server = await createServer({ logLevel: 'silent', server: { host: '127.0.0.1', port: 0 } });
  const [url] = (await server.listen()).resolvedUrls.local;
  const visit = async (path, visitor) =>
    (await fetch(url + path, { headers: { cookie: `visitor=${visitor}` } })).text();
  try {
    // This request loads the library and the route.
    expect(await visit('bare?scoped', 'Ada')).toContain('Hello Ada');
    expect(await visit('bare', 'Bo')).toMatch(/was written during a request.*withScope/);
  } finally {
    await server.close();
  }
});

test('the page hydrates without loading again, and then follows the stores', async ({ page }) => {
  const visitor = 'Ada </script> $& %stores%';
  await visit(page, visitor);
  await expect(page.locator('h1')).toHaveText(`Hello ${visitor}`);
  // Longer than a load takes.
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 50)));
  await expect(page.locator('p')).toHaveText(`Orders of ${visitor}, from the server`);

  await page.getByRole('button').click();
  await expect(page.locator('p')).toHaveText('Orders of Alan, from the browser');
});

test("on a navigation in the browser, a server load's writes stay in its request", async ({
  page,
}) => {
  await visit(page, 'Ada');
  await page.getByRole('link').click();
  await expect(page.locator('p')).toHaveText('Hello ADA');
  await expect(page.locator('h1')).toHaveText('Hello Ada');
});

test("a store that changed first starts on the server's value, then the live one", async ({
  page,
}) => {
  await visit(page, 'Ada', '/?early');
  await expect(page.locator('p')).toHaveText('Orders of Grace, from the browser');
  await expect(page.locator('output')).toHaveText('Ada');
});
