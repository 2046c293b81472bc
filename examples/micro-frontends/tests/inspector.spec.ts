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
