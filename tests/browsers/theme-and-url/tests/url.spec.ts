import { expect } from '@crosstore/browser-kit';
import { test } from './site';

test('a batch is one history entry, which both copies follow', async ({ page, url }) => {
  const values = () =>
    page.evaluate(() => [app, second].map(({ query, page }) => `${query.get()}:${page.get()}`));
  await page.goto(`${url}/?from=a%20b,c#top`);
  const added = await page.evaluate(() => {
    history.replaceState({ mine: 1 }, '');
    const { length } = history;
    app.batch(() => [second.query.set('green tea'), app.page.set(2)]);
    return [history.length - length, history.state];
  });
  expect(added).toEqual([1, { mine: 1 }]);
  expect(page.url()).toBe(`${url}/?from=a%20b,c&page=2&q=green+tea#top`);
  expect(await values()).toEqual(['green tea:2', 'green tea:2']);

  await page.goBack();
  await expect.poll(values).toEqual([':1', ':1']);
  await page.goForward();
  await expect.poll(values).toEqual(['green tea:2', 'green tea:2']);
  await page.reload();
  expect(await values()).toEqual(['green tea:2', 'green tea:2']);
});

const expectPage = (page, title, values) =>
  expect(page.locator('h1, output')).toHaveText([title, values]);

for (const router of ['react', 'vue']) {
  test(`the stores follow the links of ${router}'s router`, async ({ page, url }) => {
    await page.goto(`${url}/${router}?q=tea&page=x`);
    await expectPage(page, 'List', 'tea:1');
    await page.getByRole('link', { name: 'Milk' }).click();
    await expectPage(page, 'List', 'milk:3');
    await page.goBack();
    await expectPage(page, 'List', 'tea:1');
  });

  test(`what the stores wrote is there on coming back with ${router}'s router`, async ({
    page,
    url,
  }) => {
    await page.goto(`${url}/${router}`);
    await expectPage(page, 'List', ':1');
    await page.evaluate(() => [app.query.set('tea'), app.page.set(2)]);
    await page.getByRole('link', { name: 'About' }).click();
    await expectPage(page, 'About', ':1');
    await page.goBack();
    await expectPage(page, 'List', 'tea:2');
    await page.goBack();
    await expectPage(page, 'List', 'tea:1');
    await page.goForward();
    await page.goForward();
    await expectPage(page, 'About', ':1');
  });
}

test('a router that keeps its path in the hash leaves the parameters alone', async ({
  page,
  url,
}) => {
  await page.goto(`${url}/vue#/vue`);
  await expectPage(page, 'List', ':1');
  await page.evaluate(() => app.query.set('tea'));
  await page.getByRole('link', { name: 'About' }).click();
  await expectPage(page, 'About', 'tea:1');
  await page.goBack();
  await expect(page).toHaveURL(`${url}/vue?q=tea#/vue`);
});
