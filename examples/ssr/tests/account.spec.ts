import { expect, startExample, test } from '@crosstore/browser-kit';

// A server for each test, as cancelling changes its data.
const folder = new URL('..', import.meta.url);
let shop;
test.beforeEach(async () => (shop = await startExample(folder)));
test.afterEach(() => shop.stop());

const rows = (page) => page.locator('#orders li');
const figures = (page) => page.locator('#overview dd');
const alertIn = (page, island) => page.locator(`${island} [role=alert]`);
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
  return page.goto(shop.url);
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
  await expect.poll(() => calls).toHaveLength(2);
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

const refuse = (route) => route.fulfill({ status: 503, body: 'Closed for stocktaking' });
const faults = { fails: refuse, hangs: () => {} };

for (const [fault, handler] of Object.entries(faults)) {
  test(`when the shop ${fault}, the page says so and can try again`, async ({ page, problems }) => {
    if (fault === 'fails') problems.expect(/503/);
    await visitAs(page, 'Ada');
    await started(page);
    await page.route('**/api/**', handler);
    await press(page, 'Cancel order');
    await expect(alertIn(page, '#details')).toHaveText(/Closed for stocktaking|did not answer/);
    await expect(alertIn(page, '#orders')).toContainText('could not be loaded');
    await page.screenshot({ path: test.info().outputPath('failed.png') });

    await page.unrouteAll({ behavior: 'ignoreErrors' });
    await press(page, 'Refresh');
    await expect(alertIn(page, '#orders')).toHaveCount(0);
    await press(page, 'Cancel order');
    await expect(rows(page).first()).toContainText('Cancelled');
  });

  test(`when the server's own call ${fault}, the page renders and loads the orders`, async ({
    page,
  }) => {
    await shop.stop();
    const preload = new URL('break-fetch.js', import.meta.url);
    shop = await startExample(folder, { NODE_OPTIONS: `--import ${preload}`, FAULT: fault });
    const html = await (await visitAs(page, 'Ada')).text();
    expect(html).toContain('could not be loaded');
    expect(html).not.toContain('no orders yet');
    await expect(rows(page)).toHaveCount(5);
    await expect(page.locator('h1')).toHaveText('Hello, Ada');
    await expect(figures(page)).toHaveText(['4', '2', '$175.25']);
    await expect(page.locator('h2')).toHaveText('Order FL-2841');
  });
}

test('a cancelled order shows as such when the next request fails', async ({ page, problems }) => {
  problems.expect(/503/);
  await visitAs(page, 'Grace');
  await started(page);
  await page.route('**/api/account', refuse);
  await press(page, 'Cancel order');
  await expect(alertIn(page, '#orders')).toBeVisible();
  await expect(rows(page).first()).toContainText('Cancelled');
  await expect(page.locator('#details .notice')).toHaveText(/^This order was cancelled/);
  await expect(figures(page)).toHaveText(['1', '0', '$30.00']);
});

for (const button of ['Refresh', 'Cancel order']) {
  test(`${button} follows a switch of account in another tab`, async ({ page, problems }) => {
    if (button === 'Cancel order') problems.expect(/404/);
    await visitAs(page, 'Ada');
    await started(page);
    const other = await page.context().newPage();
    await other.goto(`${shop.url}/sign-in`);
    await press(other, 'Grace');
    await started(other);

    await press(page, button);
    await expect(page.locator('h1')).toHaveText('Hello, Grace');
    await expect(rows(page)).toHaveText([/FL-2838.*Being packed/, /FL-1976/]);
  });
}

test('when the cookie is gone, the page leads to signing in', async ({ page, problems }) => {
  problems.expect(/401/);
  await visitAs(page, 'Ada');
  await started(page);
  await page.context().clearCookies();
  await press(page, 'Refresh');
  await alertIn(page, '#orders').getByRole('link', { name: 'Sign in again' }).click();
  await expect(page.locator('h1')).toHaveText('Choose an account');
});

test('a port that is taken gets a message, and no stack', async () => {
  const { port } = new URL(shop.url);
  const { message } = await startExample(folder, { PORT: port }).catch((error) => error);
  expect(message).toMatch(new RegExp(`Port ${port} is in use.* set PORT`));
  expect(message).not.toMatch(/^\s+at /m);
});

test('keyboard focus stays on Refresh, and near an order that is cancelled', async ({ page }) => {
  await visitAs(page, 'Grace');
  await started(page);
  const refresh = page.getByRole('button', { name: 'Refresh' });
  const held = new Promise<any>((resolve) => page.route('**/api/account', resolve, { times: 1 }));
  await refresh.press('Enter');
  await expect(refresh).toHaveAttribute('aria-busy', 'true');
  await (await held).continue();
  await expect(refresh).toHaveAttribute('aria-busy', 'false');
  await expect(refresh).toBeFocused();

  await press(page, 'Open');
  await page.getByRole('button', { name: 'Cancel order' }).press('Enter');
  await expect(rows(page)).toHaveCount(0);
  await expect(page.locator('#details :focus')).toBeVisible();
});

test('a double click cancels one order', async ({ page }) => {
  await visitAs(page, 'Grace');
  await started(page);
  // Two orders that look the same, so that the second one's button takes the first one's place.
  const { name, orders } = await (await page.request.get(`${shop.url}/api/account`)).json();
  const json = { name, orders: [orders[0], { ...orders[0], id: 'FL-2839' }] };
  await page.route('**/api/account', (route) => route.fulfill({ json }));
  await press(page, 'Refresh');
  await press(page, 'Open');
  await expect(rows(page)).toHaveCount(2);

  await press(page, 'Cancel order');
  await expect(page.locator('h2')).toHaveText('Order FL-2839');
  const calls: string[] = [];
  page.on('request', (request) => request.method() === 'POST' && calls.push(request.url()));
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await expect(page.getByRole('button', { name: 'Cancel order' })).toBeFocused();
  expect(calls).toEqual([]);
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
  expect((await fetch(`${shop.url}/api/account`, { headers })).status).toBe(401);
});
