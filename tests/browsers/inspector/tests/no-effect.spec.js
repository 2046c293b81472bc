/* global alpha, beta, gamma, inspect */
import { expect } from '@crosstore/browser-kit';
import { expectLog, expectStores, test } from './panel.js';

test('watching starts, loads and computes nothing', async ({ page }) => {
  await page.evaluate(() => {
    globalThis.ran = [];
    const note = (what) => () => void globalThis.ran.push(what);
    const { count } = alpha.shared('app', () => {
      const count = alpha.createStore(0, { start: note('start') });
      return {
        count,
        idle: alpha.computed(note('compute')),
        lens: alpha.lens(count, { get: note('lens'), set: (view) => view }),
        user: gamma.resource(note('source'), note('request')),
        getter: alpha.createStore(
          Object.defineProperty({}, 'total', { get: note('getter'), enumerable: true }),
        ),
      };
    });
    beta.contract('cart@1', { fallback: [], load: note('load') });
    inspect();
    count.set(1);
  });
  await expectStores(page).toEqual([
    'cart@1 waiting 0 subscribers not read yet',
    'app.count store 0 subscribers 1',
    'app.idle computed · idle 0 subscribers not read yet',
    'app.lens lens · idle 0 subscribers not read yet',
    'app.user resource · idle 0 subscribers not read yet',
    'app.getter store 0 subscribers {total: (getter)}',
  ]);
  expect(await page.evaluate(() => globalThis.ran)).toEqual([]);
});

test('a value that refuses to be looked at can still be written', async ({ page }) => {
  await page.evaluate(() => {
    inspect();
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const store = alpha.shared('held', () => alpha.createStore({ first: proxy }));
    beta.run(store.set, { second: proxy });
  });
  await expectStores(page).toEqual(['held store 0 subscribers {second: ‹Object›}']);
  await expectLog(page).toEqual([
    'write held beta.js first removed ‹Object› second added ‹Object›',
  ]);
});

test('a call that fails unawaited is still an unhandled rejection', async ({ page }) => {
  const message = await page.evaluate(() => {
    inspect();
    const till = beta.contract('till@1', { fallback: 0 });
    alpha.provide(till, {
      owner: 'alpha',
      store: alpha.createStore(0),
      actions: { pay: alpha.fail },
    });
    void till.actions.pay();
    return new Promise((resolve) =>
      addEventListener('unhandledrejection', (event) => {
        event.preventDefault();
        resolve(event.reason.message);
      }),
    );
  });
  expect(message).toBe('Out of order');
});

test('the subscribers of fields, items and selectors count for their store', async ({ page }) => {
  await page.evaluate(() => {
    const user = alpha.createStore({ name: 'Ada' });
    const rows = alpha.collection([{ id: 1 }], { key: (row) => row.id });
    inspect({ stores: { user } });
    inspect({ stores: { rows } });
    const name = beta.computed(() => user.get().name);
    for (const store of [user, name, beta.field(user, 'name'), rows.item(1), rows.size]) {
      store.subscribe(() => {});
    }
  });
  await expectStores(page).toEqual([
    'user store 3 subscribers {name: "Ada"}',
    'rows collection 2 subscribers [{id: 1}]',
  ]);
});

test('closing leaves nothing subscribed or hooked', async ({ page }) => {
  const [before, open, after] = await page.evaluate(() => {
    const runtime = globalThis[Symbol.for('crosstore')];
    const slot = (name) => runtime.slots.get(name);
    const count = gamma.shared('count', () => gamma.createStore(0));
    const rows = alpha.collection([], { key: (row) => row.id });
    alpha.provide(alpha.contract('rows@1', { fallback: [] }), { owner: 'alpha', store: rows });
    const nodes = [count, rows].map((store) => store.subscribe.crosstore);
    const writes = nodes.map((node) => node.write);

    const timers = new Set();
    const { setInterval: start, clearInterval: clear } = globalThis;
    globalThis.setInterval = (...args) => [...timers.add(start(...args))].at(-1);
    globalThis.clearInterval = (timer) => timers.delete(timer) && clear(timer);

    const state = () => ({
      subscribed: nodes.some((node) => node.next !== node || !!node.observers),
      hooks: {
        watchers: nodes.some((node) => slot('pipelines@1').has(node)),
        writes: nodes.some((node, index) => node.write !== writes[index]),
        calls: !!slot('contracts@1').traceCall,
        errors: !!runtime.report,
        registries: slot('registry-listeners@1').size > 0,
        timers: timers.size > 0,
        styles: document.adoptedStyleSheets.length > 0,
        panel: !!document.querySelector('crosstore-inspector'),
      },
    });
    const states = [state()];
    const close = inspect();
    count.set(1);
    rows.put({ id: 1 });
    states.push(state());
    close();
    return [...states, state()];
  });
  expect(open.subscribed).toBe(false);
  expect(Object.values(open.hooks)).not.toContain(false);
  expect(after).toEqual(before);
});

test('an interceptor that was added while it was open outlives it', async ({ page }) => {
  const value = await page.evaluate(() => {
    const count = alpha.shared('count', () => alpha.createStore(0));
    const close = inspect();
    beta.intercept(count, ({ value }, next) => next(value * 2));
    close();
    count.set(2);
    return count.get();
  });
  expect(value).toBe(4);
});

test('what is no store is refused, and nothing opens', async ({ page }) => {
  const messages = await page.evaluate(() =>
    [alpha.createStore(0), { cart: [] }].map((stores) => {
      try {
        inspect({ stores });
      } catch (error) {
        return document.querySelector('crosstore-inspector') ? 'opened' : error.message;
      }
    }),
  );
  expect(messages).toEqual([
    expect.stringContaining('takes stores by name'),
    expect.stringContaining('"cart", which is no Crosstore store'),
  ]);
});
