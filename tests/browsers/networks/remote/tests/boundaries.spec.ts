import { expect } from '@crosstore/browser-kit';
import { test } from './site';

const shown = (view) => expect(view.locator('output'));

/** A host that owns the cart, and the function that loads a widget on another origin in its iframe. */
async function openHost(page, origin, ids = ['tea']) {
  const [host, widget] = [await origin(), await origin()];
  await page.goto(host);
  await page.evaluate((ids) => [app.ownCart(ids), app.addFrame()], ids);
  const frame = await (await page.locator('iframe').elementHandle()).contentFrame();
  return {
    host,
    frame,
    serve: () => page.evaluate((widget) => void app.serveFrame(widget), widget),
    load: (url = widget) => frame.goto(`${url}/?host=${host}`),
  };
}

const call = (view, action, ...args) =>
  view.evaluate(
    ([action, args]) =>
      app.cart.actions[action](...args).then(
        (result) => [...result].flat(),
        (error) => `${error.name}: ${error.message}`,
      ),
    [action, args],
  );

for (const order of [
  ['serve', 'load'],
  ['load', 'serve'],
]) {
  test(`an iframe on another origin reads, calls and reloads, after ${order.join(' and ')}`, async ({
    page,
    origin,
  }) => {
    const site = await openHost(page, origin);
    for (const step of order) await site[step]();
    const { frame } = site;
    expect(await call(frame, 'add', 'jam')).toEqual(['jam', 1]);
    expect(await frame.locator('output').textContent()).toBe('1 tea, 1 jam');
    expect(await call(frame, 'add', 'gold')).toBe('RangeError: Not for sale');

    await site.load();
    await call(page, 'add', 'tea');
    expect(await call(frame, 'add', 'jam')).toEqual(['jam', 2]);
    for (const view of [page, frame]) await shown(view).toHaveText('2 tea, 2 jam');
  });
}

test('the host refuses and reports all but the served action', async ({ page, origin }) => {
  const { host, frame, serve, load } = await openHost(page, origin);
  await serve();
  await load();
  for (const action of ['clear', 'constructor']) {
    expect(await call(frame, action)).toContain(`refused a call of "${action}"`);
  }
  const last = await page.evaluate(() => app.posted.findLast(({ type }) => type === 'call'));
  await frame.evaluate(
    ([host, last]) => {
      const next = { ...last, id: last.id + 1, action: 'add' };
      parent.postMessage({ ...next, args: null }, host);
      parent.postMessage({ ...next, args: JSON.stringify([[1], 'x'.repeat(2 ** 20)]) }, host);
    },
    [host, last],
  );
  await expect
    .poll(() => page.evaluate(() => app.errors))
    .toEqual(
      ['"clear"', '"constructor"', '"args" is malformed', 'the limit is 1048576'].map((text) =>
        expect.stringContaining(text),
      ),
    );
  for (const view of [page, frame]) await shown(view).toHaveText('1 tea');
});

test('a page of another origin in the iframe gets nothing', async ({ page, origin }) => {
  const { frame, serve, load } = await openHost(page, origin);
  await serve();
  await load(await origin());
  // The second hello shows that the first had its time to be answered.
  await expect.poll(() => page.evaluate(() => app.posted.length)).toBeGreaterThan(1);
  expect(await frame.evaluate(() => [app.posted, app.cart.provided.get()])).toEqual([[], false]);
});

test('one edit of 10,000 items sends that item alone', async ({ page, origin }) => {
  const ids = Array.from({ length: 10_000 }, (_, index) => `item-${index}`);
  const { frame, serve, load } = await openHost(page, origin, ids);
  await serve();
  await load();
  await shown(frame).toContainText('1 item-0');
  await call(frame, 'add', 'item-5000');
  const [line, changes] = await frame.evaluate(() => [
    app.cart.get()[5000],
    app.posted.filter(({ type }) => type === 'change'),
  ]);
  expect(line).toEqual({ id: 'item-5000', quantity: 2 });
  expect(changes).toHaveLength(1);
  expect(JSON.stringify(changes).length).toBeLessThan(300);
});

test('a worker owns the cart, and is replaced', async ({ page, origin }) => {
  await page.goto(await origin());
  const start = () =>
    page.evaluate(() => {
      app.stop?.();
      app.worker?.terminate();
      app.worker = new Worker('worker.js', { type: 'module', name: 'owner' });
      app.stop = app.connectWorker(app.worker);
    });
  for (const id of ['jam', 'egg']) {
    await start();
    expect(await call(page, 'add', id)).toEqual([id, 1]);
    await shown(page).toHaveText(`1 tea, 1 ${id}`);
  }
});

test("a worker uses the page's cart", async ({ page, origin }) => {
  await page.goto(await origin());
  await page.evaluate(() => {
    app.ownCart(['tea']);
    app.serveWorker(new Worker('worker.js', { type: 'module', name: 'client' }));
  });
  await shown(page).toHaveText('1 tea, 1 jam, 1 after 2');
});
