import { expect, test } from '@crosstore/browser-kit';
import { open } from './support.js';

const click = (page, text) => page.getByText(text, { exact: true }).click();

/** `values` are the saved store, the other store, and what `useSearchParams` has for that. */
const expectPage = (page, onServer, values) =>
  expect(page.locator('h1, output')).toHaveText([`Page ${onServer}`, values]);

/** In development, React logs an error if a store changes while Next.js writes the address. */
export async function expectLinkIsFollowed(page, url) {
  await open(page, `${url}/url`, '#next');
  await click(page, 'Fifth');
  await expectPage(page, 5, 'light 5 5');
}

/** @param {() => string} url The running proof's address. */
export function describeBindUrl(url) {
  test.describe('bindUrl', () => {
    test('a write outlives a refresh and an action, and the router follows it', async ({
      page,
    }) => {
      await open(page, `${url()}/url`, '#next');
      await click(page, 'Next');
      await expectPage(page, 1, 'light 2 2');
      await click(page, 'Refresh');
      await expectPage(page, 2, 'light 2 2');
      await click(page, 'Next');
      await click(page, 'Set a cookie');
      await expectPage(page, 3, 'light 3 3');
      await expect(page).toHaveURL(`${url()}/url?page=3`);
      await page.goBack();
      await expect(page.locator('output')).toHaveText('light 2 2');
    });

    test('so does one from the first effect', async ({ page }) => {
      await open(page, `${url()}/url?early`, '#next');
      await expectPage(page, 1, 'light 9 9');
      await click(page, 'Refresh');
      await expectPage(page, 9, 'light 9 9');
    });

    test('a saved value outlives opening the page, and a link', async ({ page }) => {
      await open(page, `${url()}/url`, '#next');
      await click(page, 'Dark');
      await open(page, `${url()}/url`, '#next');
      await expectPage(page, 1, 'dark 1 null');
      await click(page, 'Fifth');
      await expectPage(page, 5, 'dark 5 5');
      expect(await page.evaluate(() => localStorage.getItem('shade'))).toBe('"dark"');
    });

    test('the Pages Router comes back to what a store wrote', async ({ page }) => {
      await open(page, `${url()}/pages/url`, '#next');
      await page.locator('#next').click();
      await page.getByRole('link').last().click();
      await expect(page).toHaveURL(`${url()}/pages/plain`);
      await page.goBack();
      await expect(page.locator('#next')).toHaveText('2 2');
      await expect(page).toHaveURL(`${url()}/pages/url?page=2`);
    });
  });
}
