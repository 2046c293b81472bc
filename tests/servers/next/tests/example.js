import { expect, test } from '@crosstore/browser-kit';
import { open } from './support.js';

/** Holds back the requests that match, until the function that it resolves to is called. */
async function hold(page, matches) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route('**', async (route) => {
    if (matches(route.request())) await released;
    await route.continue();
  });
  return release;
}

/** What the example must get right beyond `describeCart`, because of how Next.js navigates and hydrates. */
export function describeExample(url) {
  const lines = (page) => page.locator('li > :first-child');

  test.describe('the example', () => {
    test('keeps two Adds that a navigation overtakes, and shows them as pending', async ({
      page,
    }) => {
      await open(page, url(), 'main button');
      const release = await hold(page, (request) => request.method() === 'POST');
      await page.getByLabel('Add Sencha').click();
      await page.getByLabel('Add Oolong').click();
      await page.getByText('Cart (0)').click();
      await expect(page.getByRole('heading')).toHaveText('Your cart');
      await expect(page.getByRole('status')).toContainText('Adding Sencha… Adding Oolong…');
      await expect(page.getByText('Your cart is empty')).toBeHidden();
      await page.screenshot({ path: test.info().outputPath('pending.png') });

      release();
      await expect(page.getByRole('status')).toBeEmpty();
      await expect(lines(page)).toHaveText(['Sencha', 'Oolong']);
      await page.reload();
      await expect(lines(page)).toHaveText(['Sencha', 'Oolong']);
    });

    test('opens the cart with what another tab has added', async ({ page, context }) => {
      await open(page, url(), 'main button');
      const other = await context.newPage();
      await open(other, url(), 'main button');
      await other.getByLabel('Add Assam').click();
      await expect(other.getByText('Cart (1)')).toBeVisible();

      await page.getByText('Cart (0)').click();
      await expect(page.getByText('Cart (1)')).toBeVisible();
      await expect(lines(page)).toHaveText(['Assam']);
    });

    test('takes an Add and a note from before hydration', async ({ page }) => {
      const note = page.getByLabel('Gift note');
      const release = await hold(page, (request) => request.resourceType() === 'script');
      await page.goto(url(), { waitUntil: 'commit' });
      await page.getByLabel('Add Assam').click();
      await page.getByText('Cart (1)').click();
      await note.fill('For Ada');
      release();
      await page.waitForFunction(() => JSON.stringify(localStorage).includes('For Ada'));
      await expect(note).toHaveValue('For Ada');

      await page.reload();
      await expect(note).toHaveValue('For Ada');
    });
  });
}
