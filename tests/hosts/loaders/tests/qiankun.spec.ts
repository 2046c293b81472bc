import { expect, test } from '@crosstore/browser-kit';
import { click, counts, hostSuite, serveSite } from '../apps/suite.js';

const at = serveSite(new URL('../dist/qiankun', import.meta.url));

hostSuite(() => at('/'), { copiesOfCore: 3 });

test('with no Crosstore in the host, the runtime is on the real window', async ({ page }) => {
  expect(await (await page.request.get(at('/host.js'))).text()).not.toMatch(/crosstore/i);
  await page.goto(at('/'));
  await page.waitForFunction('window.host');
  await click(page, 'React count 0');
  await expect(counts(page)).toHaveText(['React count 1', 'Vue count 1']);
  expect(
    await page.evaluate(() => Object.getOwnPropertySymbols(window).map((key) => key.description)),
  ).toContain('crosstore');
});
