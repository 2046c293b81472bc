import { readFileSync } from 'node:fs';
import { expect } from '@crosstore/browser-kit';
import { Edits } from './edits';
import { apps, test, type Shop } from './shop';

const saved = (shop: Shop) => shop.page.evaluate(() => ({ ...localStorage }));
const express = (shop: Shop) => shop.page.getByRole('radio', { name: 'Express' });

/** From a page with no shop on it, which would react to the change. */
async function replaceSaved({ page, url }: Shop, text: string) {
  await page.goto(`${url}/origins.json`);
  await page.evaluate((text) => {
    localStorage.clear();
    localStorage.setItem('shop/basket', text);
  }, text);
}

test('the cart, the discount and the delivery survive a reload, and the address is not saved', async ({
  shop,
}) => {
  await shop.open();
  await new Edits(shop).makeAll();
  await shop.button('Add Stoneware mug').click();
  await shop.fillAddress();
  await express(shop).check();

  await expect(shop.panel('summary')).toContainText('Total€143.40');
  await shop.page.reload();
  await shop.expectCart({ 'Gooseneck kettle': 2, 'Stoneware mug': 1 });
  await expect(shop.panel('catalogue')).toContainText('2 in cart');
  await expect(shop.panel('summary')).toContainText('Total€143.40');
  await expect(express(shop)).toBeChecked();
  await expect(shop.button('Undo')).toBeDisabled();
  await expect(shop.field('City')).toHaveValue('');
  expect(JSON.stringify(await saved(shop))).not.toMatch(/Lovelace|example\.com|Lisbon/);
});

for (const first of ['model', 'cart', 'partner'] as const) {
  test(`the cart is loaded, undone and saved once when the ${first} starts first`, async ({
    shop,
    page,
  }) => {
    await shop.open();
    await shop.button('Add Clay dripper').click();
    await shop.expectCart({ 'Clay dripper': 1 });
    const order = [first, ...apps, 'model', 'partner'];
    const releases = await Promise.all([...new Set(order)].map((app) => shop.hold(app)));
    await shop.open([]);
    for (const release of releases) await release();
    await shop.expectCart({ 'Clay dripper': 1 });
    await expect(shop.widget.getByRole('status')).toContainText('your Clay dripper');

    await page.evaluate(() => {
      const { setItem } = Storage.prototype;
      window.saves = 0;
      Storage.prototype.setItem = function (key, text) {
        if (key === 'shop/basket') window.saves++;
        setItem.call(this, key, text);
      };
    });
    await shop.button('Add Clay dripper').click();
    await shop.button('Undo').click();
    await shop.expectCart({ 'Clay dripper': 1 });
    await expect(shop.button('Undo')).toBeDisabled();
    expect(await page.evaluate(() => window.saves)).toBe(2);
  });
}

test('undo and redo walk through the edits of all four frameworks', async ({ shop }) => {
  await shop.open();
  await shop.button('Add Clay dripper').click();
  await shop.button('One more Clay dripper').click();
  await express(shop).check();
  await shop.field('City').fill('Lisbon');
  await new Edits(shop).make('summary');

  const totals = ['€0.00', '€32.90', '€60.90', '€68.00', '€62.40'];
  async function press(name: string, step: number) {
    await shop.button(name).click();
    await expect(shop.panel('summary')).toContainText(`Total${totals[step]}`);
    await expect(shop.panel('catalogue').locator('del')).toHaveCount(step === 4 ? 6 : 0);
    await expect(express(shop)).toBeChecked({ checked: step >= 3 });
    await shop.expectCart(step ? { 'Clay dripper': Math.min(step, 2) } : {});
  }
  for (const step of [3, 2, 1, 0]) await press('Undo', step);
  await expect(shop.button('Undo')).toBeDisabled();
  await expect(shop.field('City')).toHaveValue('Lisbon');
  for (const step of [1, 2, 3, 4]) await press('Redo', step);
  await expect(shop.button('Redo')).toBeDisabled();
});

test('a removed line comes back in its place, also while the cart is unmounted', async ({
  shop,
}) => {
  await shop.open();
  await shop.button('Add Clay dripper').click({ clickCount: 2 });
  await shop.button('Add Stoneware mug').click();
  await shop.button('Remove Clay dripper').click();
  await shop.button('Unmount cart').click();
  await shop.page.keyboard.press('ControlOrMeta+z');
  await expect(shop.panel('catalogue')).toContainText('2 in cart');
  await shop.button('Mount cart').click();
  await shop.expectCart({ 'Clay dripper': 2, 'Stoneware mug': 1 });
  await shop.page.reload();
  await shop.expectCart({ 'Clay dripper': 2, 'Stoneware mug': 1 });
});

test('the keyboard undoes and redoes, but leaves a text field its own undo', async ({
  shop,
  page: { keyboard },
}) => {
  await shop.open();
  await shop.button('Add Stoneware mug').click();
  await shop.field('City').pressSequentially('P');
  await keyboard.press('ControlOrMeta+z');
  await expect(shop.field('City')).toHaveValue('');
  await shop.expectCart({ 'Stoneware mug': 1 });

  await shop.button('Undo').press('Enter');
  await shop.expectCart({});
  await expect(shop.button('Undo')).toBeFocused();
  await keyboard.press('ControlOrMeta+Shift+z');
  await shop.expectCart({ 'Stoneware mug': 1 });
});

test('an order cannot be undone, and its cart does not come back', async ({ shop }) => {
  await shop.open();
  await shop.button('Add Clay dripper').click();
  await shop.fillAddress();
  await shop.button(/^Place order/).click();
  await expect(shop.panel('checkout')).toContainText('Thank you');
  await expect(shop.button('Undo')).toBeDisabled();
  await shop.page.reload();
  await expect(shop.panel('cart')).toContainText('Your cart is empty');
});

test('after Back, the form that the browser refills agrees with the stores', async ({
  shop,
  page,
}) => {
  await shop.open();
  await shop.button('Add Clay dripper').click();
  await shop.fillAddress();
  await express(shop).check();
  const other = await shop.openAnotherTab();
  await expect(express(other)).toBeChecked();
  await page.goto(`${shop.url}/origins.json`);
  await other.page.getByRole('radio', { name: 'Standard' }).check();

  // Chromium refills the fields that are there when parsing ends. A held script puts that off.
  let release: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/held.js', (route) => released.then(() => route.fulfill({ body: '' })));
  await page.route(`${shop.url}/`, async (route) => {
    const html = await (await route.fetch()).text();
    const [main] = html.match(/\/assets\/[\w-]+\.js/);
    const scripts = `<script>import('${main}')</script><script src="/held.js"></script>`;
    await route.fulfill({ contentType: 'text/html', body: html.replace('</body>', scripts) });
  });
  await page.goBack({ waitUntil: 'commit' });
  await expect(express(shop)).toBeVisible();
  release();

  await expect(shop.field('City')).toHaveValue('Lisbon');
  await expect(shop.panel('catalogue')).toContainText('in Lisbon in 3–5 days');
  await expect(express(shop)).not.toBeChecked();
  await shop.button('Place order · €32.90').click();
  await expect(shop.panel('checkout')).toContainText('Thank you, Ada Lovelace');
});

for (const version of [0, 1]) {
  test(`a basket that version ${version} saved opens whole, and is saved again`, async ({
    shop,
  }) => {
    const text = readFileSync(new URL(`basket-v${version}.fixture.txt`, import.meta.url), 'utf8');
    await replaceSaved(shop, text);

    await shop.open();
    await shop.expectCart({ 'Stoneware mug': 2, 'Ethiopia Guji': 1 });
    await expect(shop.button('Place order · €57.45')).toBeVisible();
    await expect(express(shop)).toBeChecked();
    await shop.button('Add Stoneware mug').click();
    await shop.expectCart({ 'Stoneware mug': 3, 'Ethiopia Guji': 1 });
    await shop.open();
    await shop.expectCart({ 'Stoneware mug': 3, 'Ethiopia Guji': 1 });
    expect(await saved(shop)).not.toHaveProperty(['shop/basket.backup']);
  });
}

for (const [fault, spoil] of Object.entries({
  'is cut short': (text: string) => text.slice(0, 40),
  'breaks the rules for a line': () => JSON.stringify({ cart: [{ id: 'mug', quantity: -1 }] }),
  'has an unknown delivery': () => JSON.stringify({ cart: [], discount: null, delivery: 'drone' }),
  'has half a discount': () =>
    JSON.stringify({ cart: [], discount: { code: 'BREW10' }, delivery: 'standard' }),
})) {
  test(`a saved cart that ${fault} is kept aside, and the shop works`, async ({
    shop,
    problems,
  }) => {
    problems.expect('shop/basket.backup');
    await shop.open();
    await shop.button('Add Clay dripper').click();
    await shop.expectCart({ 'Clay dripper': 1 });
    const text = spoil((await saved(shop))['shop/basket']);
    await replaceSaved(shop, text);

    await shop.open();
    await new Edits(shop).makeAll();
    expect((await saved(shop))['shop/basket.backup']).toBe(text);
  });
}
