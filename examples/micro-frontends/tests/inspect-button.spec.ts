import { expect } from '@crosstore/browser-kit';
import { test } from './shop';

test('Inspect fetches the inspector when first pressed, and toggles it', async ({ shop, page }) => {
  const scripts = [];
  page.on('request', (request) => {
    if (request.url().match(`^${shop.url}/assets/.*\\.js$`)) scripts.push(request);
  });
  await shop.open();
  await shop.expectState('partner', 'mounted');
  expect(scripts).toHaveLength(1);
  expect(await (await scripts[0].response()).text()).not.toContain('Close the inspector');

  const [inspect, close] = [shop.button('Inspect'), shop.button('Close the inspector')];
  await inspect.click();
  await expect(close).toBeVisible();
  await expect(page.getByText('shop/cart@2').first()).toBeVisible();
  expect(scripts).toHaveLength(2);
  await inspect.click();
  await expect(close).toBeHidden();

  for (const key of ['Enter', 'Space']) {
    await page.keyboard.press(key);
    await expect(close).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(close).toBeHidden();
    await expect(inspect).toBeFocused();
  }
});

test('an inspector that fails to load is said to have', async ({ shop, page, problems }) => {
  problems.expect('/assets/');
  await shop.open();
  await page.route('**/assets/*.js', (route) => route.fulfill({ status: 503 }));
  const messages = [];
  page.on('dialog', (dialog) => (messages.push(dialog.message()), dialog.dismiss()));
  await shop.button('Inspect').click();
  await expect.poll(() => messages).toEqual([expect.stringContaining('could not start')]);
});
