import { findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import { describeCart } from './cart.js';
import { createProofApp, edit } from './proof-app.js';
import { useRootPackage } from './root-package.js';

/** What `#summary` shows to a visitor who sees only their own data. */
export const ownData = (name) => `${name} | orders of ${name} | badge of ${name}`;

const PROBLEM = /Crosstore:|\b(warn|warning|error)\b(?!-)|optimized dependencies changed/i;
/** npm's warnings are about the user's settings. Nuxt 4.4 and 4.7 warn of their own, and of slow builds. */
const NOT_OURS = /^npm warn|nuxt:module-preload-polyfill|css\.devSourcemap|PLUGIN_TIMINGS/;
const problemsIn = (output) =>
  output.split('\n').filter((line) => PROBLEM.test(line) && !NOT_OURS.test(line));

/**
 * @param {import('./proof-app.js').Framework} framework
 * @param {object} own The framework's own tests.
 * @param {(proof: object) => void} own.production Declares those of the built app.
 * @param {(proof: object) => void} own.reported Declares those that make its server log something.
 * @param {string[]} own.cached The kinds of `/proof/cached/<kind>`.
 * @param {string[]} own.navigable Those of them whose stores a navigation brings.
 * @param {(app: object) => void} [own.beforeBuild]
 * @param {(app: object) => void} [own.beforeDev] Prepares the app for the dev server.
 * @param {(dev: object) => Promise<void>} [own.dev] Checks more of the dev server.
 */
export function describeIntegration(framework, own) {
  const proof = {
    /** Opens a page as Ada, and waits until it has hydrated. */
    async open(page, path, { url } = proof.server) {
      await page.context().addCookies([{ name: 'visitor', value: 'Ada', url }]);
      await page.goto(url + path);
      await page.waitForFunction(framework.isHydrated);
    },
    async follow(page, link, heading = link) {
      await page.getByRole('link', { name: link, exact: true }).click();
      await proof.expectPage(page, heading);
    },
    async expectPage(page, heading) {
      await expect(page.getByRole('heading')).toHaveText(heading);
      await page.waitForFunction(framework.isHydrated);
    },
    /** Requests a path as `visitor-first`, with no browser. */
    get: (path, init) =>
      fetch(proof.server.url + path, {
        ...init,
        headers: { cookie: 'visitor=visitor-first', ...init?.headers },
      }),
    /** As `expectAll`, where one visitor after another would do. */
    expectSome: (path, isRight) => proof.expectAll(path, isRight, { visitors: 5 }),
    async expectAll(path, isRight, init) {
      const wrong = await findWrongResponses(proof.server.url + path, isRight, init);
      expect(wrong.slice(0, 1)).toEqual([]);
    },
  };
  const { open, follow, expectPage, expectAll } = proof;

  // A failure restarts the worker, which would build the app again for each test.
  test.describe.configure({ mode: 'serial' });
  test.beforeAll(async () => {
    proof.app = await createProofApp(framework);
    own.beforeBuild?.(proof.app);
    proof.buildOutput = await proof.app.run('npm run build');
    proof.server = await proof.app.start();
  });
  test.afterAll(() => proof.server?.stop());

  // First: the server has had no request yet.
  test('200 interleaved visitors see their own data in an API route, after a cold start', () =>
    expectAll('/proof/api', (text, name) => text === name));

  test('200 interleaved visitors see their own data in a page and its payload', () =>
    expectAll('/proof/page', (html, name) => {
      const names = html.match(/visitor-\d+/g);
      return textOf(html, 'summary') === ownData(name) && names.every((each) => each === name);
    }));

  test('each prerendered page has its own scope', async () => {
    for (const letter of 'abc') {
      const html = await (await fetch(`${proof.server.url}/proof/static/${letter}`)).text();
      expect(textOf(html, 'trail')).toBe(letter);
    }
  });

  async function expectCleanHydration(page, server) {
    await open(page, '/proof/page', server);
    await page.locator('#theme').click();
    await page.waitForFunction(() => localStorage.getItem('theme')?.includes('dark'));

    await open(page, '/proof/page', server);
    await expect(page.locator('#theme[title=dark]')).toHaveText('dark');
    await expect(page.locator('#summary')).toHaveText(ownData('Ada'));
    await expect(page.locator('html')).not.toHaveAttribute('data-fetched');
  }

  test('a persisted store, a resource and a contract hydrate without a warning', ({ page }) =>
    expectCleanHydration(page));

  test('a prerendered page hydrates', async ({ page }) => {
    await open(page, '/proof/static/b');
    await page.locator('#trail').click();
    await expect(page.locator('#trail')).toHaveText('b!');
  });

  test("text in a store stays text, and the page is the visitor's", async ({ page }) => {
    const name = "</script><b id='x'>$&é";
    const { url } = proof.server;
    await page.context().addCookies([{ name: 'visitor', value: encodeURIComponent(name), url }]);
    await page.goto(`${url}/proof/page`);
    await page.waitForFunction(framework.isHydrated);
    await expect(page.locator('#summary')).toHaveText(ownData(name));
    await expect(page.locator('#x')).toHaveCount(0);
  });

  test("after an edit, a navigation's value is shown, and Back rolls nothing back", async ({
    page,
  }) => {
    const trail = page.locator('#trail');
    await open(page, '/proof/page');
    await page.locator('#theme').click();
    await trail.click();
    await expect(trail).toHaveText('!');

    await follow(page, 'a');
    await expect(trail).toHaveText('a');
    await follow(page, 'b');
    await trail.click();
    await expect(trail).toHaveText('b!');

    await page.goBack();
    await expectPage(page, 'a');
    await expect(trail).toHaveText('b!');
    await page.goForward();
    await expectPage(page, 'b');
    await expect(trail).toHaveText('b!');

    // What middleware wrote for the prerendered pages has not replaced these.
    await expect(page.locator('#theme')).toHaveText('dark');
    await expect(page.locator('#summary')).toContainText('Ada | orders of Ada');
  });

  for (const kind of own.cached) {
    test(`a cached page (${kind}) has what it loaded, and no visitor`, () =>
      proof.expectSome(
        `/proof/cached/${kind}`,
        (html) => textOf(html, 'trail') === kind && !html.includes('visitor-'),
      ));
  }

  for (const link of ['a', ...own.navigable]) {
    test(`a navigation to a shared page (${link}) leaves the visitor's cart`, async ({ page }) => {
      await page.context().addCookies([{ name: 'cart', value: 'assam', url: proof.server.url }]);
      await open(page, '/proof/page');
      await page.locator('#trail').click();
      await follow(page, link);
      await expect(page.locator('#trail')).toHaveText(link);
      await expect(page.getByText('Cart (1)')).toBeVisible();
      await expect(page.locator('#summary')).toContainText('Ada | orders of Ada');
    });
  }

  test("a prerendered page shows what middleware wrote, until the next one's", async ({ page }) => {
    await open(page, '/proof/static/a');
    await expect(page.locator('#greeting')).toHaveText('Hello from /proof/static/a');
    await follow(page, 'b');
    await expect(page.locator('#greeting')).toHaveText('Hello from /proof/static/b');
  });

  describeCart(
    () => proof.server.url,
    open,
    (page) => page.waitForFunction(framework.isHydrated),
  );

  own.production(proof);

  test('the build and the server reported nothing', () => {
    expect(problemsIn(proof.buildOutput + proof.server.output())).toEqual([]);
  });

  own.reported(proof);

  test('the dev server starts cleanly, and survives an edit to the stores', async ({
    page,
    problems,
  }) => {
    own.beforeDev?.(proof.app);
    const dev = await proof.app.start(framework.dev);
    const slow = { timeout: 120_000 };
    try {
      await expect.poll(async () => (await fetch(`${dev.url}/proof/api`)).status, slow).toBe(200);
      await expectCleanHydration(page, dev);

      await page.context().addCookies([{ name: 'cart', value: 'assam', url: dev.url }]);
      await open(page, '/cart', dev);
      // A reload may meet Nuxt's loading screen, while Nitro restarts.
      page.on('response', (response) => response.status() === 503 && problems.expect('of 503'));
      edit(proof.app, framework.stores, 'line.quantity, 0)', 'line.quantity, 100)');
      await expect(page.locator('.total')).toContainText('€107', slow);
      await page.waitForFunction(framework.isHydrated);
      await page.getByLabel('Remove Assam').click();
      await expect(page.getByText('Cart (0)')).toBeVisible();
      expect(problemsIn(dev.output())).toEqual([]);
      await own.dev?.(dev);
    } finally {
      await page.close();
      await dev.stop();
    }
  });

  test('it also works when installed under the name crosstore', async ({ page }) => {
    await proof.server.stop();
    useRootPackage(proof.app);
    await proof.app.run('npm run build');
    proof.server = await proof.app.start();
    await expectAll('/proof/api', (text, name) => text === name);
    await expectCleanHydration(page);
  });
}
