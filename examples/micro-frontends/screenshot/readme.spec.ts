import { fileURLToPath } from 'node:url';
import { expect } from '@crosstore/browser-kit';
import { test } from '../tests/shop';

test("takes the README's picture", async ({ shop, page }) => {
  await shop.open();
  for (const product of ['Clay dripper', 'House roast', 'Stoneware mug', 'Stoneware mug']) {
    await shop.button(`Add ${product}`).click();
  }
  await shop.fillAddress();
  await shop.field('Discount code').fill('BREW10');
  await shop.button('Apply').click();
  await page.getByRole('heading', { level: 1 }).click();
  await expect(shop.widget.getByRole('status')).toContainText('your Stoneware mug');
  await expect(shop.panel('summary')).toContainText('Total€73.75');

  const path = fileURLToPath(new URL('../../../docs/shop.png', import.meta.url));
  await page.screenshot({ path, fullPage: true });
});
