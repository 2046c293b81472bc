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

/** Goes through the history while the router blocks, and waits until it has undone that. */
function goBlocked(page, delta) {
  return page.evaluate(async (delta) => {
    const popped = () => new Promise((end) => addEventListener('popstate', end, { once: true }));
    history.go(delta);
    await popped();
    await popped();
  }, delta);
}
const setBlocking = (page, isOn) => page.evaluate((isOn) => (app.routing.isBlocking = isOn), isOn);

for (const router of ['react', 'tanstack', 'vue']) {
  test(`a Back that ${router}'s router blocks stays on the entry that a store pushed`, async ({
    page,
    url,
  }) => {
    const expectStaysAt = async (delta, number) => {
      await setBlocking(page, true);
      await goBlocked(page, delta);
      await expect(page).toHaveURL(new RegExp(`page=${number}$`));
      await expect(page.locator('output')).toHaveText(new RegExp(`:${number}$`));
      await setBlocking(page, false);
    };
    await page.goto(`${url}/${router}`);
    await expectPage(page, 'List', ':1');
    await page.evaluate(() => [app.page.set(2), app.page.set(4)]);
    await expectStaysAt(-1, 4);
    await expectStaysAt(-2, 4);

    // Among the router's own entries, in both directions.
    await page.getByRole('link', { name: 'Milk' }).click();
    await expectPage(page, 'List', 'milk:3');
    await page.evaluate(() => app.page.set(5));
    await expectStaysAt(-3, 5);
    await page.evaluate(() => history.go(-3));
    await expectPage(page, 'List', ':2');
    await expectStaysAt(2, 2);
    expect(await page.evaluate(() => app.routing.blocked)).toBe(4);

    await page.reload();
    await expectPage(page, 'List', ':2');
    await expectStaysAt(-1, 2);
    await expectStaysAt(3, 2);
  });

  test(`navigate lets ${router}'s router load, and block`, async ({ page, url }) => {
    const sort = () => page.evaluate(() => app.sort.get());
    await page.goto(`${url}/${router}`);
    await expectPage(page, 'List', ':1');
    await page.evaluate(() => [app.query.set('tea'), app.sort.set('date')]);
    await expect(page).toHaveURL(`${url}/${router}?q=tea&sort=date`);
    await expect.poll(() => page.evaluate(() => app.routing.loads)).toContain('?q=tea&sort=date');

    await setBlocking(page, true);
    await page.evaluate(() => app.sort.set('price'));
    await expect.poll(() => page.evaluate(() => app.routing.blocked)).toBe(1);
    // TanStack Router never settles the promise of a navigation that it blocks.
    await expect.poll(sort).toBe(router === 'tanstack' ? 'price' : 'date');
    await expect(page).toHaveURL(`${url}/${router}?q=tea&sort=date`);

    await setBlocking(page, false);
    await page.goBack();
    await expect.poll(sort).toBe('name');
    await expectPage(page, 'List', 'tea:1');
  });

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
