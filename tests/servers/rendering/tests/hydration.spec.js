import { expect, startExample, test } from '@crosstore/browser-kit';
import { expectedTexts } from '../src/stores.js';

const frameworks = ['react', 'vue', 'svelte', 'solid'];

let site;
test.beforeAll(async () => (site = await startExample(new URL('..', import.meta.url))));
test.afterAll(() => site.stop());

/** Opens the page, and marks the server's elements so that a replaced one shows. */
async function open(page, query) {
  await page.goto(`${site.url}/?${new URLSearchParams({ visitor: 'Ada', ...query })}`);
  await page.evaluate(async () => (window.other = await import('/other/app.js')));
  for (const id of frameworks) await expect(page.locator(`#${id} p:visible`)).toHaveCount(6);
  await page.$$eval('p', (all) => all.forEach((element) => (element.fromServer = true)));
}

async function start(page, id, options) {
  await page.evaluate(
    async ([id, options]) => (await import(`/${id}/app.js`)).start(options),
    [id, options],
  );
  await expect.poll(async () => (await renderedBy(page, id)).length).toBeGreaterThan(0);
}

const renderedBy = (page, id) =>
  page.evaluate(async (id) => [...new Set((await import(`/${id}/app.js`)).texts)], id);

const loadCount = (page) => page.evaluate(() => window.other.page.loads.count);

const change = (page, visitor, theme) =>
  page.evaluate(
    ([visitor, theme]) => {
      window.other.page.sent.theme.set(theme);
      if (visitor) window.other.page.signIn(visitor);
    },
    [visitor, theme],
  );

async function expectToShow(page, id, texts) {
  const read = () =>
    page.$$eval(`#${id} p`, (all) =>
      all.map(({ title, children, fromServer }) => ({
        title,
        text: [...children].map((word) => word.textContent).join(' '),
        fromServer,
      })),
    );
  await expect
    .poll(read, id)
    .toEqual(texts.map((text) => ({ title: text, text, fromServer: true })));
}

async function expectToBeginAsServer(page, id, visitor = 'Ada') {
  const first = (await renderedBy(page, id)).slice(0, 6);
  expect(first.sort(), id).toEqual(expectedTexts(visitor, 'light').sort());
}

for (const [mode, query] of [
  ['rendered at once', {}],
  ['streamed behind Suspense', { suspends: 'yes' }],
]) {
  test.describe(mode, () => {
    test('all four hydrate, load nothing, and follow the stores', async ({ page }) => {
      await open(page, query);
      for (const id of frameworks) await start(page, id);
      await change(page, null, 'very dark');
      for (const id of frameworks) {
        await expectToShow(page, id, expectedTexts('Ada', 'very dark'));
        await expectToBeginAsServer(page, id);
      }
      expect(await loadCount(page)).toBe(0);
    });

    test('another app changed the stores first', async ({ page }) => {
      await open(page, query);
      await change(page, 'Grace B Hopper', 'dark');
      for (const id of frameworks) await start(page, id);
      for (const id of frameworks) {
        await expectToShow(page, id, expectedTexts('Grace B Hopper', 'dark'));
        await expectToBeginAsServer(page, id);
      }
      expect(await loadCount(page)).toBe(1);
    });

    for (const late of frameworks) {
      test(`${late} hydrates seconds late, and undoes nothing`, async ({ page }) => {
        await page.clock.install();
        await open(page, query);
        const early = frameworks.filter((id) => id !== late);
        for (const id of early) await start(page, id);
        await change(page, 'Grace B Hopper', 'very dark');
        await page.clock.runFor(10_000);
        await expectToShow(page, late, expectedTexts('Ada', 'light'));

        await start(page, late);
        for (const id of frameworks) {
          await expectToShow(page, id, expectedTexts('Grace B Hopper', 'very dark'));
        }
        await expectToBeginAsServer(page, late);
      });
    }
  });
}

test('without the payload the frameworks do warn', async ({ page, problems }) => {
  problems.expect(/uncaught: Hydration failed/);
  problems.expect(/Hydration (text content|children|attribute) mismatch|Hydration completed but/);
  await open(page);
  for (const id of ['react', 'vue']) await start(page, id, { withPayload: false });
});

test('markup and line separators in a value arrive as text', async ({ page }) => {
  const visitor = '</script><i>one</i><!--<script>\u2028two\u2029&amp;$&';
  await open(page, { visitor });
  for (const id of frameworks) await start(page, id);
  await change(page, null, 'dark');
  for (const id of frameworks) await expectToShow(page, id, expectedTexts(visitor, 'dark'));
  await expect(page.locator('i')).toHaveCount(0);
  await expect(page.locator('footer')).toHaveText('The end');
});

test('a damaged payload gets a clear error, and changes no store', async ({ page }) => {
  await open(page);
  const attempt = (text) =>
    page.evaluate((text) => {
      const { hydrateStores, page } = window.other;
      try {
        hydrateStores(page.sent, text);
      } catch ({ message }) {
        return { message, theme: page.sent.theme.get(), basket: page.sent.basket.get() };
      }
    }, text);
  const whole = await page.locator('#stores').textContent();
  const withBadEntry = JSON.parse(whole);
  withBadEntry.stores.orders.value = [['NoSuchType', 1]];

  const untouched = { theme: 'none', basket: [] };
  expect(await attempt(whole.slice(0, -20))).toEqual({
    message: expect.stringMatching(/payload is damaged\. Give hydrateStores\(\) the text/),
    ...untouched,
  });
  expect(await attempt(JSON.stringify(withBadEntry))).toEqual({
    message: expect.stringMatching(/store "orders" cannot be hydrated/),
    ...untouched,
  });
});
