import { expect } from '@crosstore/browser-kit';
import { test } from './shop';

test.beforeEach(({ shop }) => shop.open());

test('placing an order shows in every app, and another can follow', async ({ shop }) => {
  await shop.button('Add Clay dripper').click();
  await shop.fillAddress();
  await shop.page.getByRole('radio', { name: 'Express' }).check();
  await expect(shop.panel('catalogue')).toContainText('in Lisbon in 1–2 days');
  await shop.button('Place order · €40.00').click();

  await expect(shop.panel('checkout')).toContainText('Thank you, Ada Lovelace');
  await expect(shop.panel('summary')).toContainText(/Total€40\.00Order KK-\w{5} is placed/);
  await expect(shop.panel('cart')).toContainText('Your cart is empty');
  await expect(shop.panel('catalogue')).not.toContainText('in cart');

  await shop.button('Add Stoneware mug').click();
  await expect(shop.button('Place order · €30.00')).toBeVisible();
  await expect(shop.field('City')).toHaveValue('Lisbon');
});

test('the checkout says what is missing', async ({ shop, page }) => {
  await shop.field('Full name').fill('Ada');
  await shop.field('Email').fill('ada@example');
  await shop.button('Place order').click();
  await expect(shop.field('Email')).toBeFocused();
  await expect(shop.field('Email')).toHaveAccessibleDescription('Enter a valid email');
  await expect(shop.field('City')).toHaveAccessibleDescription('Enter your city');

  await shop.fillAddress();
  await expect(page.locator('[aria-invalid="true"]')).toHaveCount(0);
  await shop.button('Place order').click();
  await expect(page.getByRole('alert')).toHaveText('Add something to your cart first.');
});

test('quantities stop at the limit, and a line goes at zero', async ({ shop }) => {
  await shop.button('Add House roast').click({ clickCount: 12 });
  await expect(shop.field('Quantity of House roast')).toHaveText('10');
  await expect(shop.button('Add House roast')).toBeDisabled();
  await expect(shop.button('One more House roast')).toBeDisabled();

  await shop.button('One less House roast').click({ clickCount: 9 });
  await expect(shop.panel('catalogue')).toContainText('1 in cart');
  await shop.button('One less House roast').click();
  await expect(shop.panel('cart')).toContainText('Your cart is empty');
});

test('a discount code can be wrong, right and removed', async ({ shop }) => {
  const code = shop.field('Discount code');
  await code.fill('FREE');
  await code.press('Enter');
  await expect(code).toHaveAccessibleDescription(/We do not know that code/);
  await code.fill(' brew10 ');
  await code.press('Enter');
  await expect(shop.panel('catalogue').locator('del')).toHaveCount(6);
  await shop.button('Remove discount').press('Enter');
  await expect(code).toBeFocused();
  await expect(shop.panel('catalogue').locator('del')).toHaveCount(0);
  await expect(code).toHaveValue('');
});

test('a discount gives one price everywhere, and stays when applied again', async ({ shop }) => {
  await shop.widgetButton.click();
  await shop.field('Discount code').fill('BREW10');
  await shop.field('Discount code').press('Enter');
  await expect(shop.button('Remove discount')).toBeVisible();
  await shop.field('Discount code').press('Enter');
  await shop.button('Apply').press('Enter');
  await shop.button('Apply').dblclick();
  await expect(shop.widget.getByRole('strong')).toHaveText('€13.05');
  await expect(shop.panel('cart')).toContainText('Ethiopia Guji€13.05');
  await expect(shop.field('Discount code')).toHaveAccessibleDescription(/BREW10: 10% off/);
});

for (const button of ['Remove', 'One less']) {
  test(`a double-click on "${button}" removes one line, and on + adds two`, async ({ shop }) => {
    await shop.button('Add Clay dripper').click();
    await shop.button('Add Stoneware mug').click();
    await shop.button(`${button} Clay dripper`).dblclick({ delay: 50 });
    await shop.expectCart({ 'Stoneware mug': 1 });
    await shop.button('One more Stoneware mug').dblclick({ delay: 50 });
    await shop.expectCart({ 'Stoneware mug': 3 });
  });
}

test('the focus stays in the cart, however its line goes', async ({ shop }) => {
  for (const [button, key] of [
    ['Remove', 'Enter'],
    ['One less', 'Space'],
    ['One more', 'ControlOrMeta+z'],
  ]) {
    await shop.button('Add Clay dripper').click();
    await shop.button(`${button} Clay dripper`).press(key);
    await shop.expectCart({});
    await expect(shop.panel('cart').locator(':focus')).toHaveCount(1);
  }
});

test('what the visitor types stays text', async ({ shop }) => {
  await shop.field('City').fill('<b>Porto</b>');
  for (const app of ['catalogue', 'cart', 'summary'] as const) {
    await expect(shop.panel(app)).toContainText('<b>Porto</b>');
  }
});

test('an order needs only the keyboard', async ({ shop, page: { keyboard } }) => {
  async function tabTo(control) {
    for (let presses = 0; presses < 20; presses++) {
      await keyboard.press('Tab');
      if (await control.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error(`Tab does not reach ${control}`);
  }

  for (const name of ['Add Clay dripper', 'Add Stoneware mug', 'Remove Clay dripper']) {
    await tabTo(shop.button(name));
    await keyboard.press('Enter');
  }
  await keyboard.press('Tab');
  await expect(shop.button('One less Stoneware mug')).toBeFocused();

  await tabTo(shop.field('Full name'));
  for (const text of ['Ada', 'ada@example.com', '1 High Street', 'N1', 'London']) {
    await keyboard.type(text);
    await keyboard.press('Tab');
  }
  await keyboard.press('ArrowRight');
  await tabTo(shop.button('Place order · €30.00'));
  await keyboard.press('Enter');
  await expect(shop.panel('checkout')).toContainText('will reach London in 1–2 days');
  await keyboard.press('Tab');
  await expect(shop.button('Start a new order')).toBeFocused();
});

test.describe('on a small phone', () => {
  test.use({ viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true });

  test('an order takes taps, and nothing sticks out', async ({ shop, page }) => {
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    await shop.button('Add Gooseneck kettle').tap();
    await shop.button('One more Gooseneck kettle').tap();
    await shop.fillAddress();
    await shop.field('City').fill('Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch');
    await shop.field('Discount code').fill('BREW10');
    await shop.button('Apply').tap();
    expect(await width()).toBe(320);

    await shop.button('Place order · €115.20').tap();
    await expect(shop.panel('checkout')).toContainText('Thank you');
    expect(await width()).toBe(320);
  });
});
