import { expect } from '@crosstore/browser-kit';
import { Edits } from './edits';
import { test, type Shop } from './shop';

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

/** Two tabs that hear nothing of each other, by message or through the storage, until released. */
async function separate(...tabs: Shop[]) {
  for (const { page } of tabs) {
    await page.evaluate(() => {
      const { postMessage } = BroadcastChannel.prototype;
      const { setItem } = Storage.prototype;
      const held = [];
      BroadcastChannel.prototype.postMessage = function (message) {
        held.push(() => postMessage.call(this, message));
      };
      Storage.prototype.setItem = function (key, text) {
        held.push(() => setItem.call(this, key, text));
      };
      window.release = () => {
        BroadcastChannel.prototype.postMessage = postMessage;
        Storage.prototype.setItem = setItem;
        for (const run of held) run();
      };
    });
  }
  return () => Promise.all(tabs.map(({ page }) => page.evaluate(() => window.release())));
}

for (const [before, after] of [
  [0, 2],
  [1, 3],
  [9, 10],
]) {
  test(`two tabs that add to ${before} mugs at the same moment have ${after}`, async ({ shop }) => {
    const other = await shop.openAnotherTab();
    const mugs = (count: number) => (count ? { 'Stoneware mug': count } : {});
    if (before) await shop.button('Add Stoneware mug').click({ clickCount: before });
    await other.expectCart(mugs(before));
    const release = await separate(shop, other);
    for (const tab of [shop, other]) {
      await tab.button('Add Stoneware mug').click();
      await tab.expectCart(mugs(before + 1));
    }
    await release();
    for (const tab of [shop, other]) await tab.expectCart(mugs(after));
    // Each has heard of the other's by now.
    for (const tab of [shop, other]) await expect(tab.button('Undo')).toBeDisabled();

    await other.page.close();
    await shop.page.reload();
    await shop.expectCart(mugs(after));
    await shop.button('One less Stoneware mug').click();
    await shop.expectCart(mugs(after - 1));
  });
}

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
  await expect(shop.panel('checkout')).toContainText('Thank you');

  await other.button('Add Stoneware mug').click();
  await expect(shop.button('Place order · €22.90')).toBeVisible();
});
