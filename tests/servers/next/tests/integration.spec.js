import { findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import { describeCart } from '@crosstore/integration-suite';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createNextApp, ownData } from './support.js';

// A failure restarts the worker, which would build the app again for each test.
test.describe.configure({ mode: 'serial' });

let app, server, buildOutput;
test.beforeAll(async () => {
  app = await createNextApp('proof', { withShop: true });
  buildOutput = await app.run('npm run build');
  server = await app.start();
});
test.afterAll(() => server?.stop());

const PROBLEM = /Crosstore|warn|error|⚠|⨯/i;
const NPMS_OWN = /^(> @crosstore\/|npm warn)/;
const problemsIn = (output) =>
  output.split('\n').filter((line) => PROBLEM.test(line) && !NPMS_OWN.test(line));

async function expectOwnData(path, ids, init) {
  const isRight = (html, name) => ids.every((id) => textOf(html, id) === ownData(name));
  const wrong = await findWrongResponses(server.url + path, isRight, init);
  expect(wrong.slice(0, 1)).toEqual([]);
}

/** Opens a page, and waits until React has taken over the element. */
async function open(page, url, selector) {
  await page.goto(url);
  await page.waitForFunction(
    (element) => Object.keys(element).some((key) => key.startsWith('__reactProps')),
    await page.waitForSelector(selector),
  );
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

test('each page that is prerendered, by the build or on demand, has its own scope', async () => {
  expect(buildOutput).toContain('/prerendered/c');
  for (const name of ['a', 'b', 'c', 'd', 'e']) {
    const html = await (await fetch(`${server.url}/prerendered/${name}`)).text();
    expect([textOf(html, 'server'), textOf(html, 'client')]).toEqual(Array(2).fill(ownData(name)));
  }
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

test('the build and the server reported nothing', () => {
  expect(problemsIn(buildOutput + server.output())).toEqual([]);
});

test("if Next.js's storages do not work, the server fails and serves nobody", async () => {
  const { version } = JSON.parse(readFileSync(join(app.folder, 'node_modules/next/package.json')));
  writeFileSync(
    join(app.folder, 'break-storage.cjs'),
    `globalThis[Symbol.for('@next/work-unit-async-storage@${version}')] = {
      getStore() {},
      run: (store, job, ...args) => job(...args),
      exit: (job, ...args) => job(...args),
    };`,
  );
  const env = { NODE_OPTIONS: '--require ./break-storage.cjs' };
  // It may end before or after it has begun to listen.
  const output = await app.start('npm start', env).then(async (broken) => {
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
  const settings = '--strict --skipLibCheck --module preserve --target esnext --types node';
  const files = await app.run(`tsc --ignoreConfig --noEmit --listFiles ${settings} .source/*.ts`);
  expect(files).toContain('work-unit-async-storage.external.d.ts');
});

test('the dev server starts cleanly, and survives an edit to the stores', async ({
  page,
  problems,
}) => {
  const dev = await app.start('npm run dev');
  const slow = { timeout: 120_000 };
  try {
    await open(page, `${dev.url}/count/5`, '#count');
    await expect(page.locator('#outer')).toHaveText('5');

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
