import { expect, test } from '@crosstore/browser-kit';

/**
 * The tests of the cart that each meta-framework's example is.
 *
 * @param {() => string} url The running example's address.
 * @param {(page: object, path: string) => Promise<void>} open Waits until the page has hydrated.
 * @param {(page: object) => Promise<unknown>} [afterNavigation] Waits until a navigation has ended.
 *   Astro logs an error if the next one interrupts its view transition.
 */
export function describeCart(url, open, afterNavigation) {
  const setCart = (page, value) =>
    page.context().addCookies([{ name: 'cart', value, url: url(), httpOnly: true }]);
  const lines = (page) => page.locator('li > :first-child');
  async function openFullCart(page) {
    await setCart(page, 'sencha.assam.oolong');
    await open(page, '/cart');
  }
  /** Handles the requests that change the cart. */
  const onChange = (page, handler) =>
    page.route('**', (route) =>
      route.request().method() === 'GET' ? route.continue() : handler(route),
    );

  test.describe("the example's cart", () => {
    test('works, and is in the first HTML', async ({ page }) => {
      await open(page, '/');
      for (const [index, tea] of ['Sencha', 'Oolong', 'Oolong'].entries()) {
        await page.getByLabel(`Add ${tea}`).press('Enter');
        await expect(page.getByText(`Cart (${index + 1})`)).toBeVisible();
        await expect(page.getByLabel(`Add ${tea}`)).toBeFocused();
        await afterNavigation?.(page);
      }
      await page.screenshot({ path: test.info().outputPath('teas.png') });
      await page.getByText('Cart (3)').click();
      await expect(lines(page)).toHaveText(['Sencha', 'Oolong']);
      await afterNavigation?.(page);

      expect(await (await page.reload()).text()).toContain('2 × €12');
      await open(page, '/cart');
      await page.getByLabel('Gift note').fill('For Ada');
      // Another tab adds a tea. The answer to this tab's edit brings it.
      await setCart(page, 'sencha.oolong.oolong.assam');
      await page.getByLabel('Remove Sencha').click();
      await expect(page.locator('.total')).toContainText('€31');
      await expect(page.getByLabel('Gift note')).toHaveValue('For Ada');

      await page.reload();
      await expect(page.getByLabel('Gift note')).toHaveValue('For Ada');
      await expect(page.locator('.total')).toContainText('€31');
    });

    test('a double click removes one line, and the focus stays in the cart', async ({ page }) => {
      await openFullCart(page);
      await page.getByLabel('Remove Sencha').click();
      await expect(lines(page)).toHaveText(['Assam', 'Oolong']);
      await page.mouse.down({ clickCount: 2 });
      await page.mouse.up({ clickCount: 2 });

      // Changes are made in order, so a second removal would be over when this one is.
      await page.getByLabel('Remove Oolong').press('Enter');
      await expect(lines(page)).toHaveText(['Assam']);
      await expect(page.getByRole('region', { name: 'Cart' })).toBeFocused();
      await page.screenshot({ path: test.info().outputPath('cart.png') });
    });

    test('two removals on a slow network both count', async ({ page }) => {
      await openFullCart(page);
      let release;
      const released = new Promise((resolve) => (release = resolve));
      await onChange(page, (route) => released.then(() => route.continue()));
      await page.getByLabel('Remove Sencha').click();
      await page.getByLabel('Remove Oolong').click();
      release();
      await expect(lines(page)).toHaveText(['Assam']);
    });

    test('a removal that fails says so, and leaves the line', async ({ page, problems }) => {
      problems.expect(/ERR_FAILED|Failed to fetch/);
      await openFullCart(page);
      await onChange(page, (route) => route.abort());
      await page.getByLabel('Remove Sencha').click();
      await expect(page.locator('.error')).toContainText('Your cart could not be');
      await page.screenshot({ path: test.info().outputPath('failed.png') });
      await expect(lines(page)).toHaveText(['Sencha', 'Assam', 'Oolong']);
    });
  });
}
