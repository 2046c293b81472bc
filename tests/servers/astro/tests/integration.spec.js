import { textOf } from '@crosstore/app-kit';
import { expect, serve, test } from '@crosstore/browser-kit';
import { createProofApp, describeIntegration, edit, ownData } from '@crosstore/integration-suite';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { astro } from './astro.js';

// The route cache came with Astro 7, which `--latest` installs.
const hasRouteCache = !!process.env.META_LATEST;
const byHeader = ['header', 'cdn-header', 'middleware-header'];

describeIntegration(astro, {
  production,
  reported,
  beforeBuild,
  beforeDev,
  cached: hasRouteCache ? [...byHeader, 'rule', 'cache-set'] : byHeader,
  navigable: hasRouteCache ? ['header', 'rule'] : ['header'],
});

function beforeBuild(app) {
  if (!hasRouteCache) return;
  const rules = ['rule', 'opt-out', 'rule-cookie'].map(
    (kind) => `'/proof/cached/${kind}': { maxAge: 600 }`,
  );
  edit(app, 'astro.config.ts', '{ defineConfig }', '{ defineConfig, memoryCache }');
  edit(
    app,
    'astro.config.ts',
    'server: {',
    `cache: { provider: memoryCache() }, routeRules: { ${rules} }, $&`,
  );
}

/** Astro 7's scan misses Astro's own router and actions, and Vite reloads the page on meeting them. */
function beforeDev(app) {
  if (!process.env.META_LATEST) return;
  edit(app, 'astro.config.ts', 'server: {', "vite: { optimizeDeps: { exclude: ['astro'] } }, $&");
}

test("a static site, which is Astro's default, needs no adapter", async ({ page }) => {
  const app = await createProofApp(astro);
  edit(app, 'astro.config.ts', /output: .*\n.*adapter: .*/, '');
  const src = join(app.folder, 'src');
  for (const path of readdirSync(src, { recursive: true })) {
    const needsServer = /^(actions|pages.(?!proof$|proof.static))/.test(path);
    if (needsServer) rmSync(join(src, path), { recursive: true, force: true });
  }
  expect(await app.run('npm run build')).not.toContain('Crosstore');

  const site = await serve(join(app.folder, 'dist'));
  try {
    await page.goto(`${site.url}/proof/static/b/`);
    await page.waitForFunction(astro.isHydrated);
    await page.locator('#trail').click();
    await expect(page.locator('#trail')).toHaveText('b!');
  } finally {
    await page.close();
    await site.stop();
  }
});

test('the build refuses an adapter that runs middleware at the edge', async () => {
  const app = await createProofApp(astro);
  const adapter = `{
    name: 'edge',
    hooks: {
      'astro:config:done': ({ setAdapter }) =>
        setAdapter({
          name: 'edge',
          serverEntrypoint: '/src/teas.ts',
          adapterFeatures: { edgeMiddleware: true },
          supportedAstroFeatures: { serverOutput: 'stable', sharpImageService: 'stable' },
        }),
    },
  }`;
  edit(app, 'astro.config.ts', /node\(.*\)/, adapter);
  await expect(app.run('npm run build')).rejects.toThrow('Crosstore: with edge middleware');
});

function reported(proof) {
  const kinds = ['cookie', 'local', 'guarded', 'transformed'];
  const paths = [...kinds, ...(hasRouteCache ? ['rule-cookie'] : []), 'api?visitor'];
  for (const path of paths) {
    test(`a response that needs its visitor is sent as private (${path})`, async () => {
      const response = await proof.get(`/proof/cached/${path}`);
      expect(await response.text()).toContain('visitor-first');
      expect(response.headers.get('cache-control')).toBe('private');
      await proof.expectSome(
        `/proof/cached/${path}`,
        (text, name) => text.includes(name) && !text.includes('visitor-first'),
      );
      expect(proof.server.output()).toContain('asked to be cached');
    });
  }
}

function production(proof) {
  const { open, follow, expectPage, get, expectAll, expectSome } = proof;

  test('a page for everybody stays cacheable, and one for a visitor says that it is not', async () => {
    const controlOf = async (path) => (await get(path)).headers.get('cache-control');
    for (const kind of ['header', 'middleware-header', 'api']) {
      expect(await controlOf(`/proof/cached/${kind}`)).toBe('public, s-maxage=600');
    }
    expect(await controlOf('/cart')).toBe('private');
  });

  test("a request from Vercel's ISR gets a page with no visitor", async () => {
    const pageFor = async (headers) => (await get('/proof/cached/host', { headers })).text();
    expect(await pageFor({})).toContain('visitor-first');
    expect(await pageFor({ 'x-vercel-isr': '1' })).not.toContain('visitor-');
  });

  test('a rewrite to a cached page brings no visitor', () =>
    expectSome(
      '/proof/cached/rewrite',
      (html) => textOf(html, 'trail') === 'header' && !html.includes('visitor-'),
    ));

  if (hasRouteCache) {
    test('the route cache keeps a page, unless that opts out', async () => {
      for (const kind of ['rule', 'cache-set']) {
        expect((await get(`/proof/cached/${kind}`)).headers.get('x-astro-cache')).toBe('HIT');
      }
      await expectSome('/proof/cached/opt-out', (html, name) =>
        textOf(html, 'summary').startsWith(`${name} |`),
      );
    });
  }

  test('200 interleaved visitors see their own data in an action', async () => {
    const init = { method: 'POST', body: new FormData() };
    await expectAll('/_actions/greet', (text, name) => JSON.parse(text)[0] === name, init);
    const isRight = (html, name) => textOf(html, 'trail') === `greeted ${name}`;
    await expectAll('/proof/page?_action=greet', isRight, init);
  });

  test('a rewrite stays in its request, and sends one payload', () =>
    expectAll(
      '/proof/rewrite',
      (html, name) =>
        textOf(html, 'trail') === `from ${name}` && html.split('data-crosstore').length === 2,
    ));

  test("after an edit, a form action's value is shown, also the same one again", async ({
    page,
  }) => {
    await open(page, '/proof/page');
    await page.locator('#theme').click();
    for (let round = 0; round < 2; round++) {
      await page.locator('#trail').click();
      await expect(page.locator('#trail')).toContainText('!');
      await page.getByText('Greet', { exact: true }).click();
      await expect(page.locator('#trail')).toHaveText('greeted Ada');
      await expectPage(page, 'page');
    }
    await expect(page.locator('#react')).toHaveText(`${ownData('Ada')} | dark`);
  });

  test('Back fetches its page again: what is new is shown, and the rest keeps its edits', async ({
    page,
  }) => {
    await open(page, '/proof/page?trail=same');
    await page.locator('#trail').click();
    await follow(page, 'Teas');
    await page.context().addCookies([{ name: 'visitor', value: 'Bo', url: proof.server.url }]);
    await page.goBack();
    await expectPage(page, 'page');
    await expect(page.locator('#summary')).toHaveText(ownData('Bo'));
    await expect(page.locator('#trail')).toHaveText('same!');
  });

  test('Back and Forward among the entries of bindUrl fetch nothing', async ({ page }) => {
    const expectNumber = (number) => expect(page.locator('#next')).toHaveText(`Page ${number}`);
    await open(page, '/proof/url');
    const fetched = [];
    page.on('request', (request) => {
      if (request.url().includes('/proof/url')) fetched.push(new URL(request.url()).search);
    });
    await expectNumber(1);
    await page.locator('#next').click();
    await page.goBack();
    await expectNumber(1);
    await page.goForward();
    await expectNumber(2);

    await follow(page, 'Teas');
    await page.goBack();
    await expectPage(page, 'url');
    await expectNumber(2);
    await page.goBack();
    await expectNumber(1);
    await follow(page, 'Teas');
    expect(fetched).toEqual(['?page=2']);
  });

  test('a page streams, and its islands wait for the payload at its end', async ({ page }) => {
    const { url } = proof.server;
    const script = page.waitForResponse(/before-hydration/);
    await page.goto(`${url}/proof/stream`, { waitUntil: 'commit' });
    await script;
    await expect(page.locator('#trail')).toHaveText('early');
    await fetch(`${url}/proof/stream?finish`);

    await expect(page.getByText('Finished')).toBeVisible();
    await expectPage(page, 'stream');
    await page.locator('#trail').click();
    await expect(page.locator('#trail')).toHaveText('early!');
  });

  test('a server island brings its stores', async ({ page }) => {
    await open(page, '/proof/deferred');
    await expect(page.locator('#summary')).toBeVisible();
    await expectPage(page, 'deferred');
    await page.locator('#trail').click();
    await expect(page.locator('#trail')).toHaveText('!');
    await expect(page.locator('#summary')).toHaveText(ownData('Ada'));
  });

  test('a script finds the stores hydrated on a page with no island', async ({ page }) => {
    await open(page, '/proof/script');
    await expect(page).toHaveTitle('Ada');
  });

  test('a partial gets no payload', async () => {
    const response = await fetch(`${proof.server.url}/proof/partial`);
    expect((await response.text()).trim()).toBe('<p>partial</p>');
  });
}
