import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@crosstore/browser-kit';
import { Edits } from './edits';
import { apps, scriptOf, test } from './shop';

const frameworks = { catalogue: 'React', cart: 'Vue', checkout: 'Svelte', summary: 'Solid' };
const packages = {
  catalogue: ['core', 'react'],
  cart: ['core', 'vue'],
  checkout: ['core'],
  summary: ['core', 'solid'],
};

for (const app of apps) {
  test(`the ${app} bundles its own core, and no other app's code`, () => {
    const map = new URL(`../dist/shop/apps/${app}/index.js.map`, import.meta.url);
    const { sources } = JSON.parse(readFileSync(map, 'utf8'));
    const found = (pattern: RegExp) =>
      [...new Set(sources.flatMap((source) => source.match(pattern)?.[1] ?? []))].sort();
    expect(found(/\/packages\/(\w+)\/dist\//)).toEqual(packages[app]);
    expect(found(/\/apps\/(\w+)\/src\//)).toEqual([app]);
  });
}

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
  expect(await page.evaluate(() => [...window.copies].sort())).toEqual([...apps, 'partner'].sort());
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
  await expect(shop.widgetButton('Add')).toBeVisible();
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
