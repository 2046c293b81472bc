import { fileURLToPath } from 'node:url';
import { expect } from '@crosstore/browser-kit';
import { test } from '../tests/shop';

test.use({ viewport: { width: 1344, height: 900 } });

test("takes the inspector's picture", async ({ shop, page }) => {
  await shop.open();
  await shop.button('Inspect').click();
  for (let step = 0; step < 4; step++) await page.getByRole('separator').press('ArrowUp');
  await shop.button('Switch between light and dark').click();
  await shop.button('Add Stoneware mug').click();
  await shop.button('Add Clay dripper').click();
  await shop.field('City').fill('Lisbon');
  await shop.button('One more Stoneware mug').click();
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
  await shop.button('One more Stoneware mug').click();
  await expect(page.locator('.box.lit', { hasText: 'shop/cart@2' }).first()).toBeVisible();
  await expect(page.locator('.log .write').first()).toContainText('2→3');

  const path = fileURLToPath(new URL('../../../docs/inspector.png', import.meta.url));
  await page.screenshot({ path, animations: 'disabled' });
});
