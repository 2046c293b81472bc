import { expect } from '@crosstore/browser-kit';
import { test } from './shop';

test("a write from each app names that app's script", async ({ shop, page }) => {
  await shop.open();
  await shop.button('Inspect').click();
  const log = page.getByRole('region', { name: 'Log', exact: true });
  await expect(log).toBeVisible();

  const expectWrite = async (store: string, apps: string[]) => {
    const write = log.locator('.write');
    await expect(write.locator('.name')).toHaveText([store]);
    await expect(write.locator('.script')).toHaveText(apps.map((app) => `apps/${app}`));
    await shop.button('Clear the log').click();
  };

  await shop.button('Add Clay dripper').click();
  await expect(log.locator('.call')).toContainText('owner: model');
  await expectWrite('lines', ['catalogue', 'model']);

  await shop.button('One more Clay dripper').click();
  await expectWrite('lines', ['cart', 'model']);

  await shop.field('City').fill('Lisbon');
  await expect(log).toContainText('address.city""→"Lisbon"');
  await expectWrite('details', ['checkout']);

  await shop.field('Discount code').fill('BREW10');
  await shop.button('Apply').click();
  await expectWrite('offer', ['summary', 'model']);

  await shop.widgetButton.click();
  await expectWrite('lines', ['partner', 'model']);
});

test('the cart is shown as waiting until its owner loads', async ({ shop, page }) => {
  const releaseModel = await shop.hold('model');
  await shop.open();
  await shop.button('Inspect').click();
  const cart = page.locator('.stores summary', { hasText: 'shop/cart@2' });
  await expect(cart).toContainText('waiting');
  await releaseModel();
  await expect(cart).toContainText('owner: model');
});

test('a raised quantity shows as a path, in the store and in each contract that changed', async ({
  shop,
  page,
}) => {
  await shop.open();
  await shop.button('Add Stoneware mug').click({ clickCount: 2 });
  await shop.expectCart({ 'Stoneware mug': 2 });
  await shop.button('Inspect').click();
  await expect(page.locator('.log .empty')).toContainText(/The log began at \d\d:\d\d:\d\d/);

  await shop.button('One more Stoneware mug').click();
  const entries = page.locator('.log .row');
  for (const [filter, text] of [
    ['write lines', 'mug.quantity2→3'],
    ['change shop/cart@2', 'lines[0].quantity2→3'],
    ['shop/cart@1', 'quantities.mug2→3'],
    ['shop/cart@2 totals.total', 'lines[0].quantity2→3'],
  ]) {
    await page.getByLabel('Filter').fill(filter);
    await expect(entries).toHaveCount(1);
    await expect(entries).toContainText(text);
  }
});

test("the widget's call is listed while it waits for the cart's owner", async ({ shop, page }) => {
  const releaseModel = await shop.hold('model');
  await shop.open();
  await shop.button('Inspect').click();
  await shop.widgetButton.click();
  const call = page.locator('.log .call', { hasText: 'shop/cart@2' });
  await expect(call).toContainText(/apps\/partner.*add\(\{id: "northside\/guji".*waiting/);
  await releaseModel();
  await expect(call).toContainText('owner: model');
  await shop.expectCart({ 'Ethiopia Guji': 1 });
});

test('the page makes room for the inspector, and no name is cut short', async ({ shop, page }) => {
  await shop.open();
  await shop.button('Inspect').click();
  await shop.button('Add Stoneware mug').click();
  await expect(page.locator('.log .write')).toBeVisible();
  const inspector = page.getByRole('complementary');

  async function expectRoom(width: number, side: 'bottom' | 'right') {
    await page.setViewportSize({ width, height: 768 });
    await expect(page.locator('crosstore-inspector')).toHaveAttribute('data-side', side);
    const footer = page.locator('body > footer');
    await footer.evaluate((element) => element.scrollIntoView(false));
    const [end, panel] = [await footer.boundingBox(), await inspector.boundingBox()];
    if (side === 'right') expect(end.x + end.width).toBeLessThanOrEqual(panel.x);
    else expect(end.y + end.height).toBeLessThanOrEqual(panel.y + 1);

    const cutShort = await page
      .locator('.panel-app, .row .name, .row .script, .row .key')
      .evaluateAll((all) =>
        all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.textContent),
      );
    expect(cutShort).toEqual([]);
  }
  await expectRoom(1024, 'bottom');
  await shop.button('Dock at the other side').click();
  await expectRoom(1024, 'right');
  await expectRoom(1440, 'right');
  await expectRoom(360, 'bottom');
});
