import { expect, test } from '@crosstore/browser-kit';
import { click, counts, hostSuite, serveSite } from '@crosstore/host-apps/suite';

const at = serveSite(new URL('../dist', import.meta.url));

hostSuite(() => at('/'), { copiesOfCore: 3 });

test("the manual's lines put on the real window all that the apps share", async ({ page }) => {
  await page.route('**/host.js', (route) => route.fulfill({ contentType: 'text/javascript' }));
  await page.goto(at('/'));
  expect(
    await page.evaluate(() => Object.getOwnPropertySymbols(window).map((key) => key.description)),
  ).toEqual(expect.arrayContaining(['crosstore', 'crosstore.opaque']));
});

test('without those lines, each app has stores of its own and finds no owner', async ({ page }) => {
  await page.route('**/crosstore.js', (route) => route.fulfill({ contentType: 'text/javascript' }));
  await page.goto(at('/'));
  await page.waitForFunction('window.host');
  await click(page, 'React count 0');
  await expect(counts(page)).toHaveText(['React count 1', 'Vue count 0']);
  await expect(page.getByRole('status')).toHaveText(['No settings', 'No settings']);
});
