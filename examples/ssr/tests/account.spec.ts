import { expect, startExample, test } from '@crosstore/browser-kit';

// A server for each test, as cancelling changes its data.
let shop;
test.beforeEach(async () => (shop = await startExample(new URL('..', import.meta.url))));
test.afterEach(() => shop.stop());

const rows = (page) => page.locator('#orders li');
const figures = (page) => page.locator('#overview dd');
const press = (page, name) => page.getByRole('button', { name }).click();
const started = (page, count = 4) => expect(page.locator('[data-started]')).toHaveCount(count);

async function signIn(page, name) {
  await page.goto(shop.url);
  await press(page, name);
  await expect(page.locator('h1')).toHaveText(`Hello, ${name}`);
}

async function visitAs(page, name) {
  const cookie = { name: 'visitor', value: encodeURIComponent(name), url: shop.url };
  await page.context().addCookies([cookie]);
  await page.goto(shop.url);
}

test('two people at once see their own orders, and neither page fetches them again', async ({
  page: ada,
  browser,
  problems,
}) => {
  const context = await browser.newContext();
  problems.watch(context);
  const grace = await context.newPage();
  const calls: string[] = [];
  for (const page of [ada, grace]) {
    page.on('request', (request) => request.url().includes('/api/') && calls.push(request.url()));
  }
  await Promise.all([signIn(ada, 'Ada'), signIn(grace, 'Grace')]);
  await Promise.all([started(ada), started(grace)]);

  await press(ada, 'Past');
  await expect(rows(ada)).toHaveCount(3);
  await press(ada, 'FL-2144');
  await expect(ada.locator('h2')).toHaveText('Order FL-2144');
  await expect(rows(grace)).toHaveCount(2);
  await expect(figures(grace)).toHaveText(['2', '1', '$71.00']);
  expect(calls).toEqual([]);

  await press(grace, 'Cancel order');
  await expect(rows(grace).first()).toContainText('Cancelled');
  await expect(figures(grace)).toHaveText(['1', '0', '$30.00']);
  await expect(figures(ada)).toHaveText(['4', '2', '$175.25']);
  expect(calls).toHaveLength(2);
  await context.close();
});

test('interleaved requests get whole pages, each of one visitor', async () => {
  const orderCounts = { Ada: 5, Grace: 2, Alan: 0 };
  const check = async ([name, count]) => {
    const response = await fetch(shop.url, { headers: { cookie: `visitor=${name}` } });
    const html = await response.text();
    expect(new Set(html.match(/\b(Ada|Grace|Alan)\b/g))).toEqual(new Set([name]));
    expect(new Set(html.match(/FL-\d+/g)).size).toBe(count);
    expect(html.split('class="row"')).toHaveLength(count + 1);
  };
  await Promise.all(Array(30).fill(Object.entries(orderCounts)).flat().map(check));
});

test('islands that arrive late catch up with a search', async ({ page }) => {
  const held: any[] = [];
  await page.route('**/assets/browser-*.js', async (route) => {
    const response = await route.fetch();
    if ((await response.text()).includes('Search by tea')) await route.fulfill({ response });
    else held.push(() => route.fulfill({ response }));
  });
  await visitAs(page, 'Ada');
  await started(page, 1);
  await page.getByRole('searchbox').fill('earl grey');
  await expect(rows(page)).toHaveCount(5);

  await expect.poll(() => held.length).toBe(3);
  await Promise.all(held.map((release) => release()));
  await expect(rows(page)).toHaveCount(2);
  await expect(page.locator('h2')).toHaveText('Order FL-2512');
});

test('a failed refresh can be tried again, and a failed cancellation says why', async ({
  page,
  problems,
}) => {
  problems.expect(/503/);
  problems.expect(/Closed for stocktaking/);
  await visitAs(page, 'Ada');
  await started(page);
  const closeShop = () =>
    page.route('**/api/**', (route) =>
      route.fulfill({ status: 503, body: 'Closed for stocktaking' }),
    );
  await closeShop();
  await press(page, 'Cancel order');
  await expect(page.locator('#details [role=alert]')).toHaveText('Closed for stocktaking');

  for (const button of ['Try again', 'Refresh']) {
    await closeShop();
    await press(page, 'Refresh');
    await expect(page.locator('#orders')).toContainText('could not be loaded');
    await page.unrouteAll();
    await press(page, button);
    await expect(rows(page)).toHaveCount(5);
  }
});

test('a name with markup stays text, and the page fits a phone', async ({ page }) => {
  const name = '</script><i>Eve</i><!--slot:orders-->$&';
  await page.setViewportSize({ width: 360, height: 740 });
  for (const visitor of [name, 'Ada']) {
    await visitAs(page, visitor);
    await started(page);
    await expect(page.locator('h1')).toHaveText(`Hello, ${visitor}`);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }
});

test('a damaged cookie leads to signing in', async () => {
  const headers = { cookie: 'visitor=%E0%A4' };
  expect((await fetch(shop.url, { headers })).url).toBe(`${shop.url}/sign-in`);
  expect((await fetch(`${shop.url}/api/orders`, { headers })).status).toBe(401);
});
