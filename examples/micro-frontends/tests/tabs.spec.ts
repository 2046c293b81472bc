import { expect } from '@crosstore/browser-kit';
import type { Locator } from '@playwright/test';
import { Edits } from './edits';
import { Shop, test } from './shop';

test.beforeEach(({ shop }) => shop.open());

test('the cart follows across tabs, both ways, and the address does not', async ({ shop }) => {
  await shop.button('Add Clay dripper').click();
  await shop.field('City').fill('Lisbon');
  const other = await shop.openAnotherTab();
  await other.expectCart({ 'Clay dripper': 1 });

  await other.button('One more Clay dripper').click();
  await new Edits(other).make('summary');
  await shop.expectCart({ 'Clay dripper': 2 });
  await shop.page.getByRole('radio', { name: 'Express' }).check();
  for (const tab of [shop, other]) await expect(tab.button('Place order · €62.40')).toBeVisible();
  await expect(other.field('City')).toHaveValue('');
  await expect(shop.field('City')).toHaveValue('Lisbon');
});

/** A tab that the first one opens, and so can reach into. */
async function openLinkedTab({ page, url }: Shop) {
  const opened = page.waitForEvent('popup');
  await page.evaluate(() => void open(location.href));
  const tab = new Shop(await opened, url);
  await expect(tab.button('Undo')).toBeVisible();
  return tab;
}

/** Presses buttons of linked tabs in one task, so that no tab has heard of another's press. */
async function pressAtOnce({ page }: Shop, buttons: Locator[]) {
  for (const button of buttons) {
    await button.evaluate((element) => void ((opener ?? window).buttons ??= []).push(element));
  }
  await page.evaluate(() => window.buttons.splice(0).forEach((button) => button.click()));
}

for (const [button, before, after] of [
  ['Add', 0, 3],
  ['One more', 1, 4],
  ['Add', 9, 10],
  ['One less', 9, 6],
  ['One less', 2, 0],
] as const) {
  test(`three tabs that press "${button}" on ${before} mugs at once have ${after}`, async ({
    shop,
  }) => {
    const mugs = (count: number) => (count ? { 'Stoneware mug': count } : {});
    if (before) await shop.button('Add Stoneware mug').click({ clickCount: before });
    await shop.expectCart(mugs(before));
    const tabs = [shop, await openLinkedTab(shop), await openLinkedTab(shop)];
    for (const tab of tabs) await tab.expectCart(mugs(before));

    await pressAtOnce(
      shop,
      tabs.map((tab) => tab.button(`${button} Stoneware mug`)),
    );
    for (const tab of tabs) await tab.expectCart(mugs(after));
    await shop.page.reload();
    await shop.expectCart(mugs(after));
  });
}

test('two tabs that order at once place one order, and the other is told', async ({ shop }) => {
  await shop.button('Add Clay dripper').click();
  const tabs = [shop, await openLinkedTab(shop)];
  for (const tab of tabs) await tab.fillAddress();
  await pressAtOnce(
    shop,
    tabs.map((tab) => tab.button('Place order · €32.90')),
  );

  const answers = () =>
    Promise.all(tabs.map(({ page }) => page.getByRole('alert').allInnerTexts()));
  await expect
    .poll(async () => (await answers()).flat().sort())
    .toEqual([
      expect.stringMatching(/^Another tab has just ordered/),
      expect.stringMatching(/^Thank you/),
    ]);
});

test('an order is confirmed while another tab adds, and the product is not lost', async ({
  shop,
}) => {
  await shop.button('Add Clay dripper').click();
  await shop.fillAddress();
  const other = await openLinkedTab(shop);
  await pressAtOnce(shop, [shop.button('Place order · €32.90'), other.button('Add Stoneware mug')]);

  await expect(shop.panel('checkout')).toContainText('Thank you');
  // Either tab may get the first turn, so the mug is in the order or in the next cart.
  const isOrdered = (await shop.panel('summary').textContent()).includes('Total€50.90');
  for (const tab of [shop, other]) await tab.expectCart(isOrdered ? {} : { 'Stoneware mug': 1 });
  await expect(shop.panel('checkout')).toContainText('Thank you');
});

test('undo takes back the latest change, and is off while that is from another tab', async ({
  shop,
}) => {
  await shop.button('Add Clay dripper').click();
  await shop.button('Add Stoneware mug').click();
  const other = await shop.openAnotherTab();
  await other.expectCart({ 'Clay dripper': 1, 'Stoneware mug': 1 });
  await expect(other.button('Undo')).toBeDisabled();
  await shop.button('Undo').click();
  for (const tab of [shop, other]) await tab.expectCart({ 'Clay dripper': 1 });

  await other.button('Remove Clay dripper').click();
  await shop.expectCart({});
  await expect(shop.button('Undo')).toBeDisabled();
  await expect(shop.button('Redo')).toBeDisabled();
  await other.button('Undo').click();
  for (const tab of [shop, other]) await tab.expectCart({ 'Clay dripper': 1 });
});

test('an order leaves another tab nothing to undo', async ({ shop }) => {
  const other = await shop.openAnotherTab();
  await other.button('Add Clay dripper').click();
  await other.button('Add Stoneware mug').click();
  await other.button('Remove Stoneware mug').click();
  await shop.fillAddress();
  await shop.button('Place order · €32.90').click();
  await other.expectCart({});

  await expect(other.button('Undo')).toBeDisabled();
  await other.page.keyboard.press('ControlOrMeta+z');
  await other.page.getByRole('radio', { name: 'Express' }).check();
  await expect(shop.panel('catalogue')).toContainText('1–2 days');
  await shop.expectCart({});
  await expect(shop.panel('checkout')).toContainText('Thank you');
});

test('an order empties the cart in every tab, and any tab can start the next', async ({ shop }) => {
  const other = await shop.openAnotherTab();
  await other.button('Add Clay dripper').click();
  await shop.fillAddress();
  await shop.button('Place order · €32.90').click();
  await other.expectCart({});

  await other.button('Add Stoneware mug').click();
  await shop.expectCart({ 'Stoneware mug': 1 });
  await shop.button('Start a new order').click();
  await expect(shop.button('Place order · €22.90')).toBeVisible();
});
