import { expect } from '@crosstore/browser-kit';
import { Edits } from './edits';
import { test } from './shop';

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

test('lines that two tabs add before hearing of each other both stay', async ({ shop }) => {
  const other = await shop.openAnotherTab();
  for (const { page } of [shop, other]) {
    await page.evaluate(() => {
      const { prototype } = BroadcastChannel;
      const { postMessage } = prototype;
      const held = [];
      prototype.postMessage = function (message) {
        held.push(() => postMessage.call(this, message));
      };
      window.release = () => {
        prototype.postMessage = postMessage;
        for (const send of held) send();
      };
    });
  }
  await shop.button('Add Clay dripper').click();
  await other.button('Add Stoneware mug').click();
  await other.expectCart({ 'Stoneware mug': 1 });
  for (const { page } of [shop, other]) await page.evaluate(() => window.release());
  for (const tab of [shop, other]) await expect(tab.panel('summary')).toContainText('Total€50.90');

  await other.page.close();
  await shop.page.reload();
  await expect(shop.panel('summary')).toContainText('Total€50.90');
});

test("undo takes back this tab's edit in every tab, and leaves the other's", async ({ shop }) => {
  const other = await shop.openAnotherTab();
  await shop.button('Add Clay dripper').click();
  await other.expectCart({ 'Clay dripper': 1 });
  await expect(other.button('Undo')).toBeDisabled();
  await other.button('Add Stoneware mug').click();
  await shop.expectCart({ 'Clay dripper': 1, 'Stoneware mug': 1 });

  await shop.button('Undo').click();
  for (const tab of [shop, other]) await tab.expectCart({ 'Stoneware mug': 1 });
  await shop.button('Redo').click();
  for (const tab of [shop, other]) await tab.expectCart({ 'Clay dripper': 1, 'Stoneware mug': 1 });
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
