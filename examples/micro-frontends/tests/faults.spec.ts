import { fileURLToPath } from 'node:url';
import { expect } from '@crosstore/browser-kit';
import { buildSync } from 'esbuild';
import { Edits } from './edits';
import { apps, scriptOf, test } from './shop';

const script = (body: string) => ({ contentType: 'text/javascript', body });

const [faultyApp] = buildSync({
  entryPoints: [fileURLToPath(new URL('faulty-app.ts', import.meta.url))],
  bundle: true,
  format: 'esm',
  write: false,
  logLevel: 'error',
}).outputFiles;

for (const app of apps) {
  const others = apps.filter((other) => other !== app);

  test(`a ${app} that fails to load harms no other, and can be retried`, async ({
    shop,
    page,
    problems,
  }) => {
    problems.expect(`/apps/${app}/index.js`);
    await page.route(scriptOf(app), (route) => route.fulfill({ status: 503 }));
    await shop.open(others);
    await expect(shop.panel(app)).toContainText('This app could not start');
    const edits = new Edits(shop);
    await edits.makeAll(others);

    await shop.button(`Retry ${app}`).click();
    await edits.expectShown();
  });

  test(`a ${app} whose subscribers throw harms no other`, async ({ shop, page, problems }) => {
    problems.expect('uncaught: A bug in a subscriber');
    const reported = [];
    page.on('pageerror', (error) => reported.push(error.message));
    // It loads first, so its subscribers run before everybody else's.
    await page.route(scriptOf(app), (route) => route.fulfill(script(faultyApp.text)));
    const releases = await Promise.all(
      [...others, 'model', 'partner'].map((other) => shop.hold(other)),
    );
    await shop.open([app]);
    for (const release of releases) await release();

    const edits = new Edits(shop);
    await edits.makeAll(others);
    // An owner's arrival is a change too.
    const arrivals = app === 'checkout' ? 1 : 2;
    const writes = edits.kettles + Number(Boolean(edits.city)) + Number(edits.isDiscounted);
    await expect.poll(() => reported).toHaveLength(arrivals + writes);
  });
}

test('an app that throws while mounting harms no other', async ({ shop, page, problems }) => {
  problems.expect('The summary app could not start');
  await page.route(scriptOf('summary'), (route) =>
    route.fulfill(script(`export function mount() { throw new Error('A bug in mount'); }`)),
  );
  const others = apps.filter((app) => app !== 'summary');
  await shop.open(others);
  await shop.expectState('summary', 'failed');
  await new Edits(shop).makeAll(others);
});

test('a model that fails to load is said to have, and a retry runs the calls that waited', async ({
  shop,
  page,
  problems,
}) => {
  problems.expect('/apps/model/index.js');
  await page.clock.install();
  await page.route(scriptOf('model'), (route) => route.fulfill({ status: 503 }));
  await shop.open();
  await expect(page.getByRole('alert')).toContainText('Your cart could not be loaded');
  await expect(shop.panel('cart')).toContainText('Waiting for your cart');

  await shop.button('Add Clay dripper').click();
  await shop.widgetButton.click();
  await shop.field('Discount code').fill('BREW10');
  await shop.button('Apply').click();
  await page.clock.fastForward(10_000);
  await expect(shop.panel('catalogue')).toContainText('Not added');
  await expect(shop.panel('summary')).toContainText('We could not check that code');
  await expect(shop.widget.getByRole('status')).toHaveText('The shop did not answer.');

  await shop.button('Add Stoneware mug').click();
  await shop.button('Retry loading your cart').press('Enter');
  await shop.expectCart({ 'Stoneware mug': 1 });
  await expect(page.getByRole('alert')).toBeHidden();
  await expect(page.getByRole('main')).toBeFocused();
  await expect(shop.panel('catalogue')).not.toContainText('Not added');
  await expect(shop.panel('summary')).not.toContainText('We could not check');
  await expect(shop.widget.getByRole('status')).toHaveText('Goes well with your Stoneware mug.');
});

test('a full storage gets a notice until a save works, and the cart goes on', async ({
  shop,
  page,
  problems,
}) => {
  problems.expect('could not save "shop/basket"');
  await shop.open();
  await page.evaluate(() => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.filler = (localStorage.filler ?? '') + 'x'.repeat(size);
      } catch {
        // Half as much may still fit.
      }
    }
  });
  await shop.button('Add Stoneware mug').click({ clickCount: 2 });
  await shop.expectCart({ 'Stoneware mug': 2 });
  await expect(page.getByRole('alert')).toContainText('could not keep your cart');
  await expect(shop.panel('catalogue')).toContainText('2 in cart');

  await page.evaluate(() => localStorage.removeItem('filler'));
  await shop.button('One more Stoneware mug').click();
  await expect(page.getByRole('alert')).toBeHidden();
  await page.reload();
  await shop.expectCart({ 'Stoneware mug': 3 });
});

test('with no storage at all, an order can still be placed', async ({ shop, page, problems }) => {
  problems.expect('"shop/basket"');
  await page.addInitScript(() => Object.defineProperty(window, 'localStorage', { value: null }));
  await shop.open();
  await shop.button('Add Stoneware mug').click();
  await expect(page.getByRole('alert')).toContainText('could not keep your cart');
  await shop.fillAddress();
  await shop.button('Place order · €22.90').click();
  await expect(shop.panel('checkout')).toContainText('Thank you');
});
