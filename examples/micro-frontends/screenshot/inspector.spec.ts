import { fileURLToPath } from 'node:url';
import { expect } from '@crosstore/browser-kit';
import { test } from '../tests/shop';

test.use({ viewport: { width: 1344, height: 800 } });

test("takes the inspector's picture", async ({ shop, page }) => {
  await shop.open();
  await shop.button('Inspect').click();
  await shop.button('Switch between light and dark').click();
  await shop.button('Add Stoneware mug').click();
  await shop.button('Add Clay dripper').click();
  await shop.field('City').fill('Lisbon');
  await shop.field('Discount code').fill('BREW10');
  await page.evaluate(() =>
    scrollTo(
      0,
      document.querySelector('[data-app="cart"]')!.getBoundingClientRect().top + scrollY - 16,
    ),
  );
  await expect(page.locator('.box.lit')).toHaveCount(0);

  // A store is lit for a moment only, so the clock that ends it is stopped.
  await page.evaluate(() => {
    const now = performance.now();
    performance.now = () => now;
  });
  await shop.button('Apply').click();
  await expect(page.locator('.box.lit', { hasText: 'shop/discount@1' }).first()).toBeVisible();
  await expect(page.locator('.log .call').first()).toContainText('true');

  const path = fileURLToPath(new URL('../../../docs/inspector.png', import.meta.url));
  await page.screenshot({ path, animations: 'disabled' });
});
