import { fileURLToPath } from 'node:url';
import { expect } from '@crosstore/browser-kit';
import { buildSync } from 'esbuild';
import { Edits } from './edits';
import { test, type Shop } from './shop';

const status = (shop: Shop) => shop.widget.getByRole('status');

async function widgetOrigin(shop: Shop): Promise<string> {
  const response = await shop.page.request.get(`${shop.url}/origins.json`);
  return (await response.json()).widget;
}

test('the widget, on another origin, reads the cart and adds to it', async ({ shop, page }) => {
  await shop.open();
  await expect(status(shop)).toHaveText('Peach and jasmine, 250 g.');
  expect(await page.frames()[1].evaluate(() => origin)).not.toBe(shop.url);
  await shop.button('Add Clay dripper').click();
  await expect(status(shop)).toHaveText('Goes well with your Clay dripper.');

  await shop.widgetButton.press('Enter');
  await shop.expectCart({ 'Clay dripper': 1, 'Ethiopia Guji': 1 });
  await expect(shop.button('Place order · €47.40')).toBeVisible();
  await shop.button('One more Ethiopia Guji').click();
  await expect(status(shop)).toContainText('2 in cart');
  await shop.button('Undo').click();
  await expect(status(shop)).toContainText('1 in cart');
  await shop.button('Undo').click();
  await shop.expectCart({ 'Clay dripper': 1 });
});

test("its line reaches another tab's widget, and survives a reload", async ({ shop }) => {
  await shop.open();
  const other = await shop.openAnotherTab();
  await shop.widgetButton.click();
  await other.expectCart({ 'Ethiopia Guji': 1 });
  await other.button('Remove Ethiopia Guji').click();
  await shop.expectCart({});
  await shop.widgetButton.click();
  await expect(status(other)).toContainText('1 in cart');

  await other.page.close();
  await shop.page.reload();
  await expect(status(shop)).toContainText('1 in cart');
  await shop.expectCart({ 'Ethiopia Guji': 1 });
});

test('it catches up when it is mounted again or reloads, and resets nothing', async ({
  shop,
  page,
}) => {
  await shop.open();
  await shop.widgetButton.click();
  await shop.expectCart({ 'Ethiopia Guji': 1 });
  await shop.button('Unmount partner').click();
  await shop.button('One more Ethiopia Guji').click();
  await shop.button('Mount partner').click();
  await expect(status(shop)).toContainText('2 in cart');

  await page.frames()[1].goto(await widgetOrigin(shop));
  await expect(status(shop)).toContainText('2 in cart');
  await shop.expectCart({ 'Ethiopia Guji': 2 });
  await shop.widgetButton.click();
  await shop.expectCart({ 'Ethiopia Guji': 3 });
});

test('it is sent the lines, and neither the address nor the discount code', async ({
  shop,
  page,
}) => {
  await page.addInitScript(() => {
    window.heard = '';
    addEventListener('message', ({ data }) => (window.heard += JSON.stringify(data)));
  });
  await shop.open();
  await expect(status(shop)).toBeVisible();
  await new Edits(shop).makeAll();
  await shop.button('Add Stoneware mug').click();
  await expect(status(shop)).toContainText('your Stoneware mug');
  const heard = await page.frames()[1].evaluate(() => window.heard);
  expect(heard).toContain('Gooseneck kettle');
  expect(heard).not.toMatch(/Lisbon|BREW10/);
});

test('it can add a well-formed product, and do nothing else', async ({ shop, page, problems }) => {
  problems.expect('refused a call of "remove"');
  const [script] = buildSync({
    entryPoints: [fileURLToPath(new URL('other-widget.ts', import.meta.url))],
    bundle: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
  }).outputFiles;
  await page.route(`${await widgetOrigin(shop)}/assets/*.js`, (route) =>
    route.fulfill({ contentType: 'text/javascript', body: script.text }),
  );
  await shop.open();
  await shop.expectState('partner', 'mounted');
  await shop.button('Add Clay dripper').click();
  const call = (action, ...args) =>
    page.frames()[1].evaluate(([action, args]) => window.actions[action](...args), [action, args]);

  const tea = { id: 'tea', name: 'Tea', price: 500, image: 'data:image/svg+xml,<svg/>' };
  await expect(call('remove', 'dripper')).rejects.toThrow('no such action is served');
  await expect(call('add', { ...tea, price: -500 })).rejects.toThrow('Invalid value');
  await expect(call('add', { ...tea, image: '/tea.png' })).rejects.toThrow('Invalid start');
  await call('add', { ...tea, quantity: 5 });
  await shop.expectCart({ 'Clay dripper': 1, Tea: 1 });
});

for (const [fault, path, answer] of [
  ['server is down', '/**', (route) => route.abort()],
  ['page fails', '/', (route) => route.fulfill({ status: 500, body: 'Server error' })],
  ['script fails', '/assets/*.js', (route) => route.fulfill({ status: 503 })],
] as const) {
  test(`when the widget's ${fault}, the panel says so and can retry`, async ({
    shop,
    page,
    problems,
  }) => {
    const widget = await widgetOrigin(shop);
    problems.expect(widget);
    problems.expect('The partner app could not start');
    await page.clock.install();
    await page.route(widget + path, answer);
    const requested = page.waitForRequest(widget + path);
    await shop.open();
    await requested;
    await page.clock.fastForward(8000);
    await expect(shop.panel('partner')).toContainText('This app could not start');
    await new Edits(shop).makeAll();

    await page.unrouteAll();
    await shop.button('Retry partner').click();
    await expect(status(shop)).toContainText('your Gooseneck kettle');
  });
}

test('a visitor who types localhost gets a working widget too', async ({ shop, page }) => {
  await page.goto(shop.url.replace('127.0.0.1', 'localhost'));
  await shop.widgetButton.click();
  await shop.expectCart({ 'Ethiopia Guji': 1 });
});

test.describe('on a small phone', () => {
  test.use({ viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true });

  test('the widget takes taps, and fits its frame', async ({ shop, page }) => {
    await shop.open();
    await shop.widgetButton.tap();
    await shop.expectCart({ 'Ethiopia Guji': 1 });
    const overflow = await page.frames()[1].evaluate(() => {
      const { scrollWidth, scrollHeight } = document.documentElement;
      return [scrollWidth - innerWidth, scrollHeight - innerHeight];
    });
    expect(overflow).toEqual([0, 0]);
  });
});
