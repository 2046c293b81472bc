import { execSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@crosstore/browser-kit';
import { Edits } from './edits';
import { apps, scriptOf, test, type Build } from './shop';

const frameworks = { catalogue: 'React', cart: 'Vue', checkout: 'Svelte', summary: 'Solid' };
const adapters = { catalogue: ['react'], cart: ['vue'], checkout: [], summary: ['solid'] };

/** What a bundle was made of, from its source map: the distinct matches of a pattern's group. */
function contentsOf(build: Build | 'widget') {
  const folder = new URL(
    build === 'widget' ? '../dist/widget/assets/' : `../dist/shop/apps/${build}/`,
    import.meta.url,
  );
  const sources = readdirSync(folder)
    .filter((file) => file.endsWith('.js.map'))
    .flatMap((file) => JSON.parse(readFileSync(new URL(file, folder), 'utf8')).sources);
  return (pattern: RegExp) =>
    [...new Set(sources.flatMap((source) => source.match(pattern)?.[1] ?? []))].sort();
}

// A feature's `slots.js` only names what copies of the library share, so it does not count.
const features =
  /\/core\/dist\/(?:features\/|contracts\/(?=remote\/))?(?!features|runtime|data|writes|adapter|codec)([\w-]+)\/(?!slots\.js)/;
const libraries = /\/node_modules\/(devalue|valibot)\//;

for (const app of apps) {
  test(`the ${app} ships only core, the contracts and its adapter`, () => {
    const found = contentsOf(app);
    expect(found(/\/packages\/(\w+)\/dist\//)).toEqual(['core', ...adapters[app]]);
    expect(found(features)).toEqual(['contracts']);
    expect(found(libraries)).toEqual([]);
    expect(found(/\/apps\/(\w+)\/src\//)).toEqual([app]);
  });
}

test('the model alone ships the saving and the undo', () => {
  const found = contentsOf('model');
  expect(found(features)).toEqual(expect.arrayContaining(['persist', 'undo']));
  expect(found(libraries)).toEqual(['devalue', 'valibot']);
  for (const build of ['partner', 'widget'] as const) {
    const found = contentsOf(build);
    // The widget's end can keep its copy of a keyed contract in a collection.
    const copy = build === 'widget' ? ['collection'] : [];
    expect(found(features)).toEqual([...copy, 'contracts', 'remote', 'sync']);
    expect(found(/\/dist\/sync\/([\w-]+)/)).toEqual(['transports']);
  }
});

test('the catalogue reads and writes through the older contract', async ({ shop, page }) => {
  // Under another name, the newer contract would never get an owner.
  await page.route(scriptOf('catalogue'), async (route) => {
    const response = await route.fetch();
    const script = await response.text();
    expect(script).toContain('shop/cart@2');
    await route.fulfill({ response, body: script.replaceAll('shop/cart@2', 'shop/cart@none') });
  });
  await shop.open();
  await new Edits(shop).makeAll();
});

test('each app runs its own copy of core', async ({ shop, page }) => {
  // Each copy finds the shared runtime by this symbol, from the file that the copy is in.
  await page.addInitScript(() => {
    if (window !== top) return;
    const original = Symbol.for;
    window.copies = new Set();
    Symbol.for = (key) => {
      if (key === 'crosstore') window.copies.add(new Error().stack.match(/\/apps\/(\w+)\//)[1]);
      return original(key);
    };
  });
  await shop.open();
  await shop.expectState('partner', 'mounted');
  await expect
    .poll(() => page.evaluate(() => [...window.copies].sort()))
    .toEqual([...apps, 'model', 'partner'].sort());
});

test('each panel names its framework, and only the widget comes from elsewhere', async ({
  shop,
  page,
}) => {
  const origins = new Set();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  await shop.open();
  for (const app of apps) {
    await expect(shop.panel(app).locator('header')).toContainText(frameworks[app]);
  }
  await expect(shop.widgetButton).toBeVisible();
  const widget = new URL(page.frames()[1].url());
  expect(widget.hostname).toBe('127.0.0.1');
  expect([...origins]).toEqual([shop.url, widget.origin]);
});

// Frameworks keep most of their warnings for development builds.
test('development builds warn of nothing', async ({ shop, page }, { outputDir }) => {
  test.slow();
  for (const app of apps) {
    const folder = join(outputDir, app);
    execSync(`npx vite build apps/${app} --mode development --outDir "${folder}"`, {
      cwd: new URL('..', import.meta.url),
      env: { ...process.env, NODE_ENV: 'development' },
      stdio: 'pipe',
    });
    await page.route(scriptOf(app), (route) => route.fulfill({ path: join(folder, 'index.js') }));
  }
  await shop.open();
  await new Edits(shop).makeAll();
  await shop.button('Remove Gooseneck kettle').click();
  await shop.button('Undo').click();
  await shop.fillAddress();
  await shop.button(/^Place order/).click();
  await expect(shop.panel('checkout')).toContainText('Thank you');
  for (const app of apps) await shop.button(`Unmount ${app}`).click();
});
