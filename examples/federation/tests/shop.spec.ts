import { expect, startExample, test } from '@crosstore/browser-kit';

let shop;
test.beforeAll(async () => (shop = await startExample(new URL('..', import.meta.url))));
test.afterAll(() => shop.stop());

const panel = (page, name) => page.getByRole('region', { name });
const button = (page, name) => page.getByRole('button', { name });

test('Zustand and Pinia follow each other, and the host shows their toasts', async ({ page }) => {
  await page.clock.install({ time: 0 });
  await page.goto(shop.url);
  await expect(page.getByRole('heading', { level: 2 })).toHaveCount(2);
  // Toasts stay, however slowly this test runs.
  await page.clock.pauseAt(3_600_000);
  await button(page, 'Add Green tea').dblclick();
  await button(page, 'Add Teapot').click();
  await expect(page.getByRole('log')).toContainText('Added Teapot.');
  await expect(panel(page, 'Cart')).toContainText('2 × Green tea');
  await expect(panel(page, 'Catalogue')).toContainText('3 left, 2 in the cart');

  await button(page, 'Add Teapot').click();
  await expect(page.getByRole('log')).toContainText('Teapot is sold out.');
  await expect(panel(page, 'Cart')).toContainText('Total: €40');

  await button(page, 'Remove Green tea').click();
  await expect(panel(page, 'Catalogue')).toContainText('5 left, 0 in the cart');
  await expect(panel(page, 'Cart')).toContainText('Total: €28');
});

test('a slow remote has a spinner, is fetched once, and gets earlier calls', async ({ page }) => {
  // A call's timeout must not depend on how fast this test runs.
  await page.clock.install({ time: 0 });
  let release;
  const released = new Promise((resolve) => (release = resolve));
  let fetches = 0;
  await page.route('**/cart/remoteEntry.js*', async (route) => {
    fetches++;
    await released;
    await route.continue();
  });
  await page.goto(shop.url, { waitUntil: 'commit' });
  await expect(button(page, 'Add Plum jam')).toBeVisible();
  await expect(panel(page, 'Cart').getByRole('progressbar')).toBeVisible();
  await page.clock.pauseAt(3_600_000);
  await button(page, 'Add Plum jam').dispatchEvent('click');

  release();
  await expect(panel(page, 'Cart')).toContainText('1 × Plum jam');
  await expect(page.getByRole('progressbar')).toHaveCount(0);
  expect(fetches).toBe(1);
});

test('a remote that failed to load has Retry, until that succeeds', async ({ page, problems }) => {
  problems.expect(/Failed to load resource/);
  problems.expect(/contract "shop\/cart@1" failed to load its owner/);
  await page.route('**/cart/**', (route) => route.abort());
  await page.goto(shop.url);
  await expect(button(page, 'Add Teapot')).toBeDisabled();

  const failed = page.waitForEvent('requestfailed');
  await button(page, 'Retry').click();
  await failed;
  await expect(button(page, 'Retry')).toBeVisible();

  await page.unroute('**/cart/**');
  await button(page, 'Retry').click();
  await button(page, 'Add Teapot').click();
  await expect(panel(page, 'Cart')).toContainText('1 × Teapot');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('each remote runs alone, on stand-ins', async ({ page }) => {
  await page.goto(`${shop.url}/catalogue/`);
  await button(page, 'Add Teapot').click();
  await expect(panel(page, 'Catalogue')).toContainText('1 in the cart');

  await page.goto(`${shop.url}/cart/`);
  await button(page, 'Remove Sample').click();
  await expect(panel(page, 'Cart')).toContainText('Your cart is empty.');
});
