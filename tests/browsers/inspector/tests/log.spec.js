/* global alpha, beta, gamma, inspect */
import { expect } from '@crosstore/browser-kit';
import { expectLog, expectStores, expectTexts, test } from './panel.js';

test('a write names the script that made it, not the one that made the store', async ({ page }) => {
  await page.evaluate(() => {
    inspect();
    const user = alpha.shared('user', () => alpha.createStore({ name: 'Ada', tags: ['a', 'c'] }));
    const rows = alpha.shared('rows', () => alpha.collection([], { key: (row) => row.id }));
    beta.run(alpha.field(user, 'name').set, 'Grace');
    beta.run(beta.patch, user, { tags: ['a', 'b', 'c'] });
    alpha.run(rows.put, { id: 7, done: false });
    beta.run(rows.item(7).update, (row) => ({ ...row, done: true }));
    gamma.run(rows.remove, 7);
  });
  await expectLog(page).toEqual([
    'write rows gamma.js [7] removed {id: 7, done: true}',
    'write rows beta.js [7].done false → true',
    'write rows alpha.js [7] added {id: 7, done: false}',
    'write user beta.js tags[1] added "b"',
    'write user beta.js name "Ada" → "Grace"',
  ]);
});

test('the time stays at the right when a long name wraps the row @chromium', async ({ page }) => {
  await page.evaluate(() => {
    inspect();
    for (let length = 1; length < 70; length += 3) {
      const store = alpha.shared('n'.repeat(length), () => alpha.createStore(0));
      beta.run(store.set, 1);
    }
  });
  const times = page.locator('.log time');
  await expect(times).toHaveCount(23);
  const edges = await times.evaluateAll((all) =>
    all.map((time) => Math.round(time.getBoundingClientRect().right)),
  );
  expect(new Set(edges).size).toBe(1);
});

test('writers are told apart in a batch, a subscriber and behind an interceptor', async ({
  page,
}) => {
  await page.evaluate(() => {
    const [a, b] = ['a', 'b'].map((name) => alpha.shared(name, () => alpha.createStore(0)));
    gamma.intercept(b, ({ value }, next) => next(value));
    inspect();
    alpha.batch(() => [alpha.run(a.set, 1), beta.run(b.set, 1), beta.run(a.set, 2)]);
    beta.follow(a, b);
    gamma.run(a.set, 3);
    beta.run(alpha.wrap(b), 4);
  });
  await expectLog(page).toEqual([
    'write b beta.js → alpha.js 3 → 4',
    'write b beta.js 2 → 3',
    'write a gamma.js 2 → 3',
    'write b beta.js 1 → 2',
    'write a beta.js 1 → 2',
    'write b beta.js 0 → 1',
    'write a alpha.js 0 → 1',
  ]);
});

test('a contract waits, and then its calls name the caller and the owner', async ({ page }) => {
  await page.evaluate(() => {
    inspect();
    const cart = beta.contract('cart@1', { fallback: 0, timeout: Infinity });
    cart.subscribe(() => {});
    beta.run(cart.actions.add, 2);
  });
  await expectStores(page).toEqual(['cart@1 waiting · 1 call 1 subscriber 0']);
  await expectLog(page).toEqual(['call cart@1 beta.js add(2) waiting']);

  await page.evaluate(() => {
    const store = alpha.createStore(0);
    globalThis.withdraw = alpha.provide(alpha.contract('cart@1', { fallback: 0 }), {
      owner: 'till',
      store,
      actions: { add: alpha.wrap(store) },
    });
  });
  await expectStores(page).toEqual(['cart@1 owner: till 1 subscriber 2']);
  await expectLog(page).toEqual([
    'write cart@1 add beta.js → alpha.js 0 → 2',
    'call cart@1 beta.js add(2) owner: till',
  ]);

  await page.evaluate(() => globalThis.withdraw());
  await expectStores(page).toEqual(['cart@1 waiting 1 subscriber 0']);
});

test('a write is logged again in each contract that it changed, and in no other', async ({
  page,
}) => {
  await page.evaluate(() => {
    const mug = alpha.createStore({ quantity: 2 }, { name: 'mug' });
    const stores = {
      'mug@1': mug,
      'cart@1': alpha.computed(() => ({ lines: [{ id: 'mug', ...mug.get() }] })),
      'same@1': alpha.computed(() => ({ isEmpty: !mug.get().quantity })),
    };
    for (const [name, store] of Object.entries(stores)) {
      alpha.provide(alpha.contract(name, { fallback: {} }), { owner: 'alpha', store });
      beta.contract(name, { fallback: {} }).subscribe(() => {});
    }
    inspect();
    gamma.run(mug.set, { quantity: 3 });
  });
  await expectLog(page).toEqual([
    'change cart@1 lines[0].quantity 2 → 3',
    'change mug@1 quantity 2 → 3',
    'write mug gamma.js quantity 2 → 3',
  ]);
});

test("a contract's change is logged when its source is no store of ours", async ({ page }) => {
  await page.evaluate(() => {
    let [count, notify] = [1];
    const store = alpha.fromExternal({
      getState: () => count,
      subscribe: (listener) => ((notify = listener), () => {}),
    });
    const doubled = alpha.contract('doubled@1', { fallback: 0 });
    alpha.provide(doubled, { owner: 'alpha', store: alpha.computed(() => store.get() * 2) });
    doubled.subscribe(() => {});
    inspect();
    notify(++count);
  });
  await expectLog(page).toContain('change doubled@1 2 → 4');
});

test('the filter finds a path that the closed entry leaves out @chromium', async ({ page }) => {
  await page.evaluate(() => {
    const totals = alpha.shared('totals', () => alpha.createStore({}));
    inspect();
    totals.set({ a: 1, b: 1, c: 1, delivery: 1 });
    totals.set({ a: 2, b: 1, c: 1, delivery: 1 });
  });
  await page.getByLabel('Filter').fill('delivery');
  await expectLog(page).toEqual([expect.stringMatching(/and more$/)]);
});

test('stores made before and after it opened are listed and logged', async ({ page }) => {
  await page.evaluate(() => {
    const { count } = gamma.shared('gamma', () => {
      const count = gamma.createStore(1);
      return { count, double: gamma.computed(() => count.get() * 2) };
    });
    gamma.shared('gamma', () => {}).double.subscribe(() => {});
    inspect();
    const rows = gamma.shared('rows', () => gamma.collection([], { key: (row) => row.id }));
    gamma.run(rows.put, { id: 1 });
    beta.run(count.set, 2);
  });
  await expectStores(page).toEqual([
    'gamma.count store 0 subscribers 2',
    'gamma.double computed 1 subscriber 4',
    'rows collection 0 subscribers [{id: 1}]',
  ]);
  await expectLog(page).toEqual([
    'write gamma.count beta.js 1 → 2',
    'write rows gamma.js [1] added {id: 1}',
  ]);
  await expectTexts(page, '.box title').toContain('gamma.double: computed, fed by gamma.count');
});

test('an edit in place and an undo are logged, a failed transaction is not', async ({ page }) => {
  await page.evaluate(() => {
    const form = alpha.shared('form', () => alpha.createStore({ city: 'Oslo' }));
    const history = alpha.undoable(form);
    history.canUndo.subscribe(() => {});
    inspect({ stores: { canUndo: history.canUndo } });
    try {
      alpha.transaction(() => [form.set({ city: 'A' }), form.set({ city: 'B' }), alpha.fail()]);
    } catch {
      beta.run(form.set, Object.assign(form.get(), { city: 'Rome' }));
    }
    alpha.run(history.undo);
  });
  await expectLog(page).toEqual([
    expect.stringMatching(/^write form history .*alpha.js city "Rome" → "Oslo"$/),
    'write form beta.js city "Oslo" → "Rome"',
  ]);
});

test('an error is logged, and still reaches the page', async ({ page }) => {
  const reported = await page.evaluate(() => {
    const messages = [];
    globalThis.reportError = (error) => messages.push(error.message);
    const count = alpha.shared('count', () => alpha.createStore(0));
    count.subscribe((value) => value && beta.fail());
    inspect();
    alpha.run(count.set, 1);
    return messages;
  });
  expect(reported).toEqual(['Out of order']);
  await expectLog(page).toContain('error count beta.js Error: Out of order');
});

test('the log is bounded, and can be filtered, paused and cleared @chromium', async ({ page }) => {
  await page.evaluate(() => {
    globalThis.count = alpha.shared('count', () => alpha.createStore(0));
    inspect();
    for (let value = 1; value <= 2000; value++)
      (value % 2 ? alpha : beta).run(globalThis.count.set, value);
  });
  await expectTexts(page, '.log .note').toEqual([
    expect.stringMatching(/^last 500 of 2,000 entries since /),
  ]);
  await page.getByLabel('Filter').fill('beta 1502');
  await expectLog(page).toEqual(['write count beta.js 1501 → 1502']);
  await page.getByLabel('Filter').fill('1499');
  await expectLog(page).toEqual([]);
  await page.getByLabel('Filter').fill('');

  await page.getByLabel('Pause the log').click();
  await page.getByLabel('Clear the log').click();
  await page.evaluate(() => alpha.run(globalThis.count.set, 1));
  await expectStores(page).toEqual(['count store 0 subscribers 1']);
  await page.getByLabel('Pause the log').click();
  await page.evaluate(() => alpha.run(globalThis.count.set, 2));
  await expectLog(page).toEqual(['write count alpha.js 1 → 2']);
});
