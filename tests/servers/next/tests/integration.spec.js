import { findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import { describeCart } from '@crosstore/integration-suite';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeExample } from './example.js';
import { describePagesRouter } from './pages-router.js';
import {
  expectNoVisitor,
  fetchAsStranger,
  NAVIGATION,
  PREFETCH,
  startAsAda,
  testNavigationToStaticPages,
} from './shared-pages.js';
import { createNextApp, open, ownData } from './support.js';
import { describeBindUrl, expectLinkIsFollowed } from './url.js';

// A failure restarts the worker, which would build the app again for each test.
test.describe.configure({ mode: 'serial' });

let app, server, buildOutput;
test.beforeAll(async () => {
  app = await createNextApp('proof', { withShop: true });
  buildOutput = await app.build();
  server = await app.start();
});
test.afterAll(() => server?.stop());

const PROBLEM = /Crosstore|warn|error|⚠|⨯/i;
const NPMS_OWN = /^(> @crosstore\/|npm warn)/;
const ABOUT_THE_PROOF =
  /opted-out of Automatic Static Optimization|Edge Runtime is deprecated|disables static generation/;
const problemsIn = (output) =>
  output
    .split('\n')
    .filter(
      (line) =>
        PROBLEM.test(line) && ![NPMS_OWN, ABOUT_THE_PROOF].some((known) => known.test(line)),
    );

async function expectOwnData(path, ids, init) {
  const isRight = (html, name) => ids.every((id) => textOf(html, id) === ownData(name));
  const wrong = await findWrongResponses(server.url + path, isRight, init);
  expect(wrong.slice(0, 1)).toEqual([]);
}

test.describe('200 interleaved visitors each see their own data', () => {
  // First in the file: no layout has been loaded yet.
  test('from a route handler, after a cold start', () => expectOwnData('/api', ['server']));

  test('in server and client components', () =>
    expectOwnData('/page-of-visitor', ['server', 'client']));

  test('after a server action', async () => {
    const html = await (await fetch(`${server.url}/action`)).text();
    const body = new FormData();
    body.set(html.match(/\$ACTION_ID_\w+/)[0], '');
    await expectOwnData('/action', ['client'], { method: 'POST', body });
  });

  test('and unstable_cache sees none of it', async () => {
    const isRight = (html, name) => textOf(html, 'server') === `cache | ${name}`;
    expect(await findWrongResponses(`${server.url}/cached`, isRight)).toEqual([]);
  });
});

test('withoutScope reaches the values that all requests share', async () => {
  const hit = async () => (await fetch(`${server.url}/hits`, { method: 'POST' })).text();
  expect([await hit(), await hit()]).toEqual(['1 0', '2 0']);
});

test('each page that is prerendered, by the build or on demand, has its own scope', async () => {
  expect(buildOutput).toContain('/prerendered/c');
  for (const name of ['a', 'b', 'c', 'd', 'e']) {
    const html = await (await fetch(`${server.url}/prerendered/${name}`)).text();
    expect([textOf(html, 'server'), textOf(html, 'client')]).toEqual(Array(2).fill(ownData(name)));
  }
});

test.describe('with a proxy that writes the basket', () => {
  for (const kind of ['static', 'forced']) {
    test(`a ${kind} page that is made in a visitor's request has none of their data`, async () => {
      const url = `${server.url}/shared/${kind}/c`;
      await expectNoVisitor(url, 'c');
      for (const headers of [NAVIGATION, PREFETCH]) {
        expect(await fetchAsStranger(url, headers)).not.toMatch(/visitor-\d|stranger/);
      }
    });
  }

  testNavigationToStaticPages(() => `${server.url}/shared`);

  test("a force-static page empties another page's data, and not the visitor's", async ({
    page,
  }) => {
    const go = await startAsAda(page, `${server.url}/shared`);
    for (const name of ['a', 'none', 'a', 'none']) await go(`forced/${name}`, name);
  });
});

describePagesRouter(() => server.url);
describeBindUrl(() => server.url);

test('an action that writes one field and one item leaves the others', async ({ page }) => {
  await open(page, `${server.url}/parts`, '#parts');
  await page.locator('#parts').click();
  await page.getByText('Write parts').click();
  await expect(page.locator('#parts')).toHaveText('Ada | typed | browser,server');
  await page.waitForFunction(() => localStorage.getItem('form')?.includes('Ada'));
  await open(page, `${server.url}/parts`, '#parts');
  await expect(page.locator('#parts')).toHaveText('Ada | typed |');
});

test('a persisted store, a resource and a contract hydrate without a warning', async ({ page }) => {
  await page.context().addCookies([{ name: 'visitor', value: 'Ada', url: server.url }]);
  await open(page, `${server.url}/page-of-visitor`, '#client');
  await page.locator('#count-theme', { hasText: 'sepia' }).click();
  await page.waitForFunction(() => localStorage.getItem('theme')?.includes('dark'));

  await open(page, `${server.url}/page-of-visitor`, '#client');
  await expect(page.locator('#count-theme')).toHaveText('dark');
  await expect(page.locator('#client')).toHaveText(ownData('Ada'));
  await expect(page.locator('html')).not.toHaveAttribute('data-fetched');
});

test.describe('after a local edit', () => {
  const click = (page, text) => page.getByText(text, { exact: true }).click();
  async function expectPage(page, title, count) {
    await expect(page.getByRole('heading')).toHaveText(title);
    await expect(page.locator('#count, #outer')).toHaveText([count, count]);
  }
  async function edit(page, path) {
    await open(page, server.url + path, '#count');
    await page.locator('#count-theme').click();
    await page.locator('#count').click();
  }

  test("a navigation's value is shown, and Back and Forward roll nothing back", async ({
    page,
  }) => {
    await edit(page, '/count/1');
    await expectPage(page, '1', '2');
    await click(page, 'Go to 5');
    await expectPage(page, '5', '5');
    await page.locator('#count').click();
    await page.goBack();
    await expectPage(page, '1', '6');
    await page.goForward();
    await expectPage(page, '5', '6');
    await click(page, 'Go to none');
    await expectPage(page, 'none', '6');
    await click(page, 'Go to 1');
    await expectPage(page, '1', '1');
    await expect(page.locator('#count-theme')).toHaveText('dark');
  });

  test("an action's value is shown: also the same one again, and the initial one", async ({
    page,
  }) => {
    await edit(page, '/count/none');
    for (const value of [7, 7, 0]) {
      await click(page, `Write ${value}`);
      await expectPage(page, 'none', `${value}`);
      await page.locator('#count').click();
      await expectPage(page, 'none', `${value + 1}`);
    }
    await expect(page.locator('#count-theme')).toHaveText('dark');
  });

  test('a part of the first response that is shown late rolls nothing back', async ({ page }) => {
    await edit(page, '/count/1');
    await click(page, 'Reveal');
    await expect(page.getByText('Revealed')).toBeVisible();
    await expectPage(page, '1', '2');
  });

  test("a navigation's resource is not fetched, and its value is saved", async ({ page }) => {
    await page.context().addCookies([{ name: 'visitor', value: 'Bo', url: server.url }]);
    await edit(page, '/count/1');
    await click(page, 'Go to visitor');
    await expect(page.locator('#client')).toHaveText(ownData('Bo'));
    await page.waitForFunction(() => localStorage.getItem('theme')?.includes('sepia'));
    await expect(page.locator('html')).not.toHaveAttribute('data-fetched');
  });
});

describeCart(
  () => server.url,
  (page, path) => open(page, server.url + path, 'main button'),
);

describeExample(() => server.url);

test('the build and the server reported nothing', () => {
  expect(problemsIn(buildOutput + server.output())).toEqual([]);
});

test("if Next.js's storages do not work, the server fails and serves nobody", async () => {
  writeFileSync(
    join(app.folder, 'break-storage.cjs'),
    `const { workUnitAsyncStorage } = require('next/dist/server/app-render/work-unit-async-storage.external.js');
    Object.assign(workUnitAsyncStorage, {
      getStore() {},
      run: (store, job, ...args) => job(...args),
      exit: (job, ...args) => job(...args),
    });`,
  );
  const env = { NODE_OPTIONS: '--require ./break-storage.cjs' };
  // It may end before or after it has begun to listen.
  const output = await app.start(env).then(async (broken) => {
    const response = await fetch(`${broken.url}/prerendered/a`).catch(() => undefined);
    await broken.stop();
    expect(response?.ok).not.toBe(true);
    return broken.output();
  }, String);
  expect(output).toContain('visitors would share stores');
});

test("the package's source fits the real types of Next.js", async () => {
  cpSync(new URL('../../../../packages/next/src', import.meta.url), join(app.folder, '.source'), {
    recursive: true,
    filter: (path) => !/\.(d|test)\.ts$/.test(path),
  });
  const compilerOptions = {
    strict: true,
    skipLibCheck: true,
    module: 'preserve',
    target: 'esnext',
    types: ['node'],
  };
  writeFileSync(join(app.folder, '.source/tsconfig.json'), JSON.stringify({ compilerOptions }));
  const files = await app.run('tsc --project .source --noEmit --listFiles');
  expect(files).toContain('work-unit-async-storage.external.d.ts');
});

test('the dev server starts cleanly, and survives an edit to the stores', async ({
  page,
  problems,
}) => {
  const dev = await app.startDev();
  const slow = { timeout: 120_000 };
  try {
    await open(page, `${dev.url}/count/5`, '#count');
    await expect(page.locator('#outer')).toHaveText('5');

    await expectLinkIsFollowed(page, dev.url);

    const html = await fetchAsStranger(`${dev.url}/pages/own`);
    expect(textOf(html, 'client')).toBe('stranger | stranger');

    await page.context().addCookies([{ name: 'cart', value: 'assam', url: dev.url }]);
    await open(page, `${dev.url}/cart`, 'label input');
    expect(problemsIn(dev.output())).toEqual([]);

    // As for any module that a 'use client' file exports and that is no component.
    problems.expect('performing full reload');
    const file = join(app.folder, 'lib/stores.ts');
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replace('line.quantity, 0)', 'line.quantity, 100)'),
    );
    await expect(page.locator('.total')).toContainText('€107', slow);
    await page.getByLabel('Remove Assam').click();
    await expect(page.getByText('Cart (0)')).toBeVisible();
    expect(problemsIn(dev.output())).toEqual([expect.stringContaining('full reload')]);
  } finally {
    await page.close();
    await dev.stop();
  }
});
