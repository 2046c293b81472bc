// Ordinary ways to lose or leak saved data, with no option set.

import { AsyncLocalStorage } from 'node:async_hooks';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { watchErrors } from '../../test/errors';
import { Network } from '../../test/network';
import { dataOf, gatedStorage, idle, memoryStorage, stored, visit } from '../../test/storages';
import {
  collection,
  createStore,
  field,
  intercept,
  patch,
  reducers,
  reset,
  undoable,
} from '../index';
import { withScope } from '../ssr/server/index';
import { persist } from './index';

const takeErrors = watchErrors();
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

describe('an update made while loading runs again on the loaded value', () => {
  test.each([
    ['a list', [], ['a', 'b', 'c'], (list) => [...list, 'd'], ['a', 'b', 'c', 'd']],
    ['a list edited in place', [], ['a'], (list) => (list.push('b'), list), ['a', 'b']],
    ['a count', 0, 41, (count) => count + 1, 42],
    ['one that changed nothing', [], ['a', 'b'], (list) => list.filter((x) => x !== 'a'), ['b']],
    ['nothing saved', 0, undefined, (count) => count + 1, 1],
  ])('%s', async (_, initial, saved, change, expected) => {
    const storage = gatedStorage(saved === undefined ? {} : { k: stored(saved) });
    const { store } = visit(initial, storage);
    store.update(change);
    await storage.open();
    expect(store.get()).toEqual(expected);
    expect(Object.fromEntries(storage.texts)).toEqual({ k: stored(expected) });
  });

  test('through fields and reducers, in order with other writes, and once outside pick', async () => {
    const storage = gatedStorage({ k: stored({ a: 10, b: 20, c: 30 }) });
    const { store } = visit({ a: 0, b: 0, c: 0, local: 0 }, storage, { pick: ['a', 'b', 'c'] });
    const history = undoable(store);
    const { raise } = reducers<any, any>(store, {
      raise: (state) => ({ ...state, c: state.c + 1 }),
    }) as any;
    for (const key of ['a', 'b', 'local']) field(store, key).update((n: any) => n + 1);
    patch(store, { b: 5 });
    field(store, 'b').update((n: any) => n * 2);
    raise();
    expect(store.get()).toEqual({ a: 1, b: 10, c: 1, local: 1 });
    await storage.open();
    expect(store.get()).toEqual({ a: 11, b: 10, c: 31, local: 1 });
    history.undo();
    expect(store.get().a).toBe(11);
  });

  test('through an item', async () => {
    const storage = gatedStorage({
      k: stored([
        { id: 1, n: 41 },
        { id: 2, n: 0 },
      ]),
    });
    const items = collection([{ id: 1, n: 0 }], { key: ({ id }) => id });
    persist(items, { key: 'k', storage });
    items.item(1).update((item) => ({ id: 1, n: item!.n + 1 }));
    items.update((all) => [{ id: 3, n: 0 }, ...all]);
    await storage.open();
    expect(items.get()).toEqual([
      { id: 3, n: 0 },
      { id: 1, n: 42 },
      { id: 2, n: 0 },
    ]);
  });

  test.each([
    ['first', [0, 1]],
    ['last', [1, 0]],
  ])('once, where two storages load one store and the first answers %s', async (_, order) => {
    const storages = [{ a: 10, c: 30 }, { b: 20 }].map((part) => gatedStorage({ k: stored(part) }));
    const { store } = visit({ a: 0, b: 0, c: 0 }, storages[0], { pick: ['a', 'c'] });
    persist(store, { key: 'k', storage: storages[1], pick: ['b'] });
    store.update(({ a, b, c }) => ({ a: a + 1, b: b + 1, c: c + 1 }));
    patch(store, { c: 5 });
    for (const index of order) await storages[index].open();
    expect(store.get()).toEqual({ a: 11, b: 21, c: 5 });
    store.set({ a: 1, b: 2, c: 3 });
    for (const storage of storages) await storage.open();
    expect(storages.map(({ texts }) => dataOf(texts.get('k')))).toEqual([{ a: 1, c: 3 }, { b: 2 }]);
  });

  test.each([
    [
      'with a new value',
      ({ draft, todos, sent }) => ({ draft: '', todos: [...todos, draft], sent: sent + 1 }),
    ],
    ['in place', (app) => (app.todos.push(app.draft), app.sent++, (app.draft = ''), app)],
  ])('through a larger store, %s, whose other fields change once', async (_, send) => {
    const storage = gatedStorage({ todos: stored(['a']), sent: stored(41) });
    const app = createStore<any>({ draft: 'b', todos: [], sent: 0 });
    for (const key of ['todos', 'sent']) persist(field(app, key), { key, storage });
    app.update(send);
    patch(app, { draft: 'next' });
    expect(app.get()).toEqual({ draft: 'next', todos: ['b'], sent: 1 });
    await storage.open();
    expect(app.get()).toEqual({ draft: 'next', todos: ['a', 'b'], sent: 42 });
    expect(Object.fromEntries(storage.texts)).toEqual({
      todos: stored(['a', 'b']),
      sent: stored(42),
    });
  });

  test('through a larger store, whose interceptors never see its earlier value again', async () => {
    const storage = gatedStorage({ k: stored(['a']) });
    const app = createStore({ draft: 'b', todos: [] as string[], sent: 0 });
    persist(field(app, 'todos'), { key: 'k', storage });
    intercept(app, ({ value, previous }, next) => {
      if (value.sent < previous.sent) throw new Error('The count only rises.');
      next(value);
    });
    app.update(({ draft, todos, sent }) => ({
      draft: '',
      todos: [...todos, draft],
      sent: sent + 1,
    }));
    await storage.open();
    expect(app.get()).toEqual({ draft: '', todos: ['a', 'b'], sent: 1 });
  });

  test("and saves no default where it left a larger store's field alone", async () => {
    const storage = gatedStorage();
    const app = createStore({ prefs: { font: 16 }, clicks: 0 });
    persist(field(app, 'prefs'), { key: 'k', storage });
    app.update((old) => ({ ...old, clicks: 1 }));
    await storage.open();
    expect(storage.writes).toEqual([]);
  });

  test('and what a later write replaces unseen is backed up', async () => {
    const saved = stored({ count: 41, draft: 'long' });
    const storage = gatedStorage({ k: saved });
    const { store } = visit({ count: 0, draft: '' }, storage);
    field(store, 'count').update((count: any) => count + 1);
    patch(store, { draft: 'x' });
    await storage.open();
    expect(Object.fromEntries(storage.texts)).toEqual({
      k: stored({ count: 42, draft: 'x' }),
      'k.backup': saved,
    });
  });

  test("on the next account's value, after a change of account", async () => {
    const storage = gatedStorage({ k: stored(['a']), next: stored(['b']) });
    const { store, stop } = visit([], storage);
    await storage.open();
    store.update((list) => [...list, 'a2']);
    stop();
    reset(store);
    persist(store, { key: 'next', storage });
    store.update((list) => [...list, 'b2']);
    await storage.open();
    expect(Object.fromEntries(storage.texts)).toEqual({
      k: stored(['a', 'a2']),
      next: stored(['b', 'b2']),
    });
  });

  test('and a peer never gets the first result', async () => {
    const [network, storage] = [new Network(), gatedStorage({ k: stored(41) })];
    const peer = network.join(visit(0, memoryStorage({ k: stored(41) })).store);
    const { store } = visit(0, storage);
    network.join(store);
    store.update((count) => count + 1);
    network.settle();
    expect(peer.store.get()).toBe(41);
    await storage.open();
    network.settle();
    expect([store.get(), peer.store.get()]).toEqual([42, 42]);
  });
});

describe.each(['storage', 'sync'])(
  'edits that two tabs make to one list at once, through %s',
  (way) => {
    const pairs = Array.from({ length: 300 }, (_, n) => n);
    test.each([
      ['both append', [0], [0, 1], [0, 2], [0, 1, 2]],
      ['one prepends', [0], [1, 0], [0, 2], [1, 0, 2]],
      ['both remove', [0, 1, 2], [1, 2], [0, 1], [1]],
      ['one empties it', [0, 1], [0, 1, 2], [], [2]],
      ['both add the same', [0], [0, 1], [0, 1], [0, 1]],
      ['both remove one of two alike', [0, 0], [0], [0], [0]],
      ['both replace a pair', [0, 0], [1, 2], [3, 4], [3, 4]],
      ['both replace one item', [0, 1], [0, 2], [0, 3], [0, 3]],
      [
        'each edits a row',
        [{ n: 0 }, { n: 1 }],
        [{ n: 5 }, { n: 1 }],
        [{ n: 0 }, { n: 6 }],
        [{ n: 5 }, { n: 6 }],
      ],
      ['one imports many', [-1], [-1, ...pairs], [-2, -1], [-2, -1, ...pairs]],
      ['it is a Set', new Set([0, 1]), new Set([0, 1, 2]), new Set([1, 3]), new Set([1, 2, 3])],
    ])('merge when %s', async (_, initial, first, second, expected) => {
      const [network, storage] = [new Network(), memoryStorage()];
      const tabs = [1, 2].map(() => {
        const store = createStore<any>({ list: initial });
        if (way === 'sync') return { ...network.join(store), flush: () => network.settle() };
        return {
          store,
          ...persist(store, { key: 'k', storage: { ...storage }, debounce: 60_000 }),
        };
      });
      network.settle();
      tabs[0].store.set({ list: first });
      tabs[1].store.set({ list: second });
      for (const { flush } of [...tabs, ...tabs]) await flush();
      expect(tabs.map(({ store }) => store.get().list)).toEqual([expected, expected]);
      expect([...storage.texts.keys()]).toEqual(way === 'sync' ? [] : ['k']);
    });
  },
);

test('a sign-out holds though another tab saves before it hears of it', async () => {
  const storage = memoryStorage();
  const [a, b] = [1, 2].map(() => {
    const window = new EventTarget();
    vi.stubGlobal('window', window);
    const own = { ...storage };
    const hear = (newValue) =>
      window.dispatchEvent(
        Object.assign(new Event('storage'), { key: 'k', newValue, storageArea: own }),
      );
    return { ...visit({ token: '', position: 0, log: [] }, own), hear };
  });
  patch(a.store, { token: 'secret', log: ['secret'] });
  await a.flush();
  b.hear(storage.getItem('k'));
  reset(a.store);
  await a.clear();
  b.store.update((old) => ({ ...old, position: 1, log: [...old.log, 'moved'] }));
  await b.flush();
  a.hear(storage.getItem('k'));
  b.hear(null);
  await idle();
  a.hear(storage.getItem('k'));
  await idle();
  expect([a.store.get(), b.store.get()]).toEqual(
    Array(2).fill({ token: '', position: 1, log: ['moved'] }),
  );
  expect([...storage.texts.values()].join()).not.toContain('secret');
});

describe.each([
  ['a small value', ''],
  ['a large value', '.'.repeat(40_000)],
])('a list in %s on localStorage', (_, bio) => {
  /** Two tabs that have this user. Each hears of the other's writes only when the test says so. */
  async function twoTabs(initial) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    const { texts, ...methods } = memoryStorage();
    const inboxes: object[][] = [];
    const open = () => {
      const [window, inbox] = [new EventTarget(), [] as object[]];
      inboxes.push(inbox);
      const tell = (key, newValue) =>
        inboxes.forEach((other) => other !== inbox && other.push({ key, newValue }));
      const storageArea = {
        get length() {
          return texts.size;
        },
        key: (index) => [...texts.keys()][index],
        getItem: methods.getItem,
        setItem: (key, text) => (methods.setItem(key, text), tell(key, text)),
        removeItem: (key) => (methods.removeItem(key), tell(key, null)),
      };
      vi.stubGlobal('window', window);
      vi.stubGlobal('localStorage', storageArea);
      const hear = async () => {
        for (const event of inbox.splice(0)) {
          window.dispatchEvent(Object.assign(new Event('storage'), event, { storageArea }));
          await idle();
        }
      };
      const tab = visit(initial, storageArea);
      return { ...tab, hear, list: field<any, any, any>(tab.store, 'user', 'list') };
    };
    const [a, b] = [open(), open()];
    const signIn = () => (a.store.set({ user: { bio, list: ['a', 'b', 'c'] } }), a.flush());
    await signIn();
    await b.hear();
    await vi.advanceTimersByTimeAsync(5000);
    return { a, b, open, signIn, texts };
  }

  describe.each(['clear() alone', 'a sign-out and a sign-in'])('after %s', (way) => {
    test.each([
      ['an append', ['a', 'b', 'c', 'd']],
      ['a new order', ['c', 'b', 'a']],
      ['an edit', ['a', 'B', 'c']],
      ['a removal', ['b', 'c']],
    ])('stays whole through %s', async (_, expected) => {
      const { a, b, open, signIn } = await twoTabs({
        user: way === 'clear() alone' ? { bio: '', list: [] } : null,
      });
      if (way !== 'clear() alone') reset(a.store);
      await a.clear();
      if (way !== 'clear() alone') await signIn();
      a.list.set(expected);
      await a.flush();
      for (const tab of [b, a, b]) await tab.hear();
      expect([a, b, open()].map(({ list }) => list.get())).toEqual(Array(3).fill(expected));
    });
  });

  test.each([true, false])(
    'leaves the storage empty after clear(), with reset: %s',
    async (resets) => {
      const { a, b, texts } = await twoTabs({ user: { bio: '', list: [] } });
      if (resets) reset(a.store);
      await a.clear();
      for (const tab of [b, a, b]) await tab.hear();
      await vi.advanceTimersByTimeAsync(5000);
      expect([a.list.get(), b.list.get()]).toEqual([resets ? [] : ['a', 'b', 'c'], []]);
      expect([...texts]).toEqual([]);
    },
  );

  test('is kept when the other tab signs in after a sign-out', async () => {
    const { a, b, open } = await twoTabs({ user: null });
    reset(a.store);
    await a.clear();
    await b.hear();
    b.store.set({ user: { bio, list: ['next'] } });
    await b.flush();
    for (const tab of [a, b, a]) await tab.hear();
    expect([a, b, open()].map(({ list }) => list.get())).toEqual(Array(3).fill(['next']));
  });

  test('keeps only what a tab added that closed before it heard of a sign-out', async () => {
    const { a, b, open, texts } = await twoTabs({ user: { bio: '', list: [] } });
    const base = texts.get('k')!;
    reset(a.store);
    await a.clear();
    // Another process has its own cache of localStorage, which lags.
    const marks = [...texts];
    texts.clear();
    texts.set('k', base);
    b.list.update((list) => [...list, 'd']);
    b.stop();
    for (const [key, text] of marks) texts.set(key, text);
    await a.hear();
    expect([a, open()].map(({ list }) => list.get())).toEqual([['d'], ['d']]);
  });
});

test.each([[['theme']], [({ theme }) => ({ theme })]])(
  'a key that is taken out of the pick %s is gone after the next save',
  async (pick) => {
    const storage = memoryStorage({ k: stored({ theme: 'dark', token: 'secret' }) });
    const { store, flush } = visit({ theme: 'light', token: '' }, storage, { pick });
    patch(store, { theme: 'blue' });
    await flush();
    expect(Object.fromEntries(storage.texts)).toEqual({ k: stored({ theme: 'blue' }) });
  },
);

test.each([
  ['a half-typed address', { email: 'ada@', text: 'long', tags: [] }, { text: 'long' }],
  [
    'items',
    { email: 'a@b.no', text: '', tags: ['a', 1, 'b', 2] },
    { email: 'a@b.no', tags: ['a', 'b'] },
  ],
  ['another type', { email: 'a@b.no', text: 'long', tags: 5 }, { email: 'a@b.no', text: 'long' }],
])('with a schema, %s that fails is left out alone, and backed up', async (_, saved, kept) => {
  const schema = z.object({ email: z.email(), text: z.string(), tags: z.array(z.string()) });
  const initial = { email: '', text: '', tags: [] };
  const storage = memoryStorage({ k: stored(saved) });
  const { store, status, flush } = visit(initial, storage, { schema });
  expect([store.get(), status.get()]).toEqual([{ ...initial, ...kept }, 'ready']);
  expect(takeErrors()).toEqual([expect.stringContaining('k.backup')]);
  patch(store, { text: 'more' });
  await flush();
  expect(dataOf(storage.getItem('k.backup'))).toEqual(saved);
});

test.each([
  [200, 5],
  [5000, 2],
])('with a debounce of %i, 10 seconds of steady writes make %i saves', async (debounce, saves) => {
  vi.useFakeTimers();
  const storage = memoryStorage();
  const { store } = visit(0, storage, { debounce });
  for (let count = 1; count <= 100; count++) {
    store.set(count);
    await vi.advanceTimersByTimeAsync(100);
  }
  expect(storage.writes).toHaveLength(saves);
});

test('the text stays bounded after the clock goes back a day', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const storage = memoryStorage();
  const items = collection<any>([], { key: ({ id }) => id });
  const { flush } = persist(items, { key: 'k', storage });
  items.put({ id: -1 });
  vi.setSystemTime(Date.now() - 86_400_000);
  for (let id = 0; id < 300; id++) {
    vi.setSystemTime(Date.now() + 5000);
    items.put({ id });
    items.remove(id - 1);
    await flush();
    expect(storage.getItem('k')!.length).toBeLessThan(8000);
  }
});

test.each([
  ['a worker', { importScripts() {}, location: {} }],
  ['React Native', { navigator: { product: 'ReactNative' } }],
])('with no storage, %s is told once', async (_, globals) => {
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  const { store, flush } = visit(0, undefined);
  store.set(1);
  await expect(flush()).rejects.toThrow('give persist() a `storage`');
  expect(takeErrors()).toHaveLength(1);
});

test('two requests that persist one key through one storage share nothing', async () => {
  const request = new AsyncLocalStorage<ReturnType<typeof memoryStorage>>();
  const cookies = {
    getItem: (key) => request.getStore()!.getItem(key),
    setItem: (key, text) => request.getStore()!.setItem(key, text),
    removeItem() {},
  };
  const cart = createStore<string[]>([]);
  const handle = (jar, work) =>
    request.run(jar, () =>
      withScope(async () => {
        const saved = persist(cart, { key: 'k', storage: cookies });
        await work();
        await saved.flush();
        saved.stop();
        return cart.get();
      }),
    );
  const jars = [memoryStorage(), memoryStorage()];
  const carts = await Promise.all([
    handle(jars[0], () => cart.set(['tea'])),
    handle(jars[1], idle),
  ]);
  expect([carts, jars[1].texts.size]).toEqual([[['tea'], []], 0]);
});

describe('exclusive', () => {
  test('orders the calls of a process, and resolves with the result once that is saved', async () => {
    const storage = memoryStorage();
    const { store, exclusive } = visit(0, storage, { debounce: 60_000 });
    const increment = async () => {
      const count = store.get();
      await idle();
      store.set(count + 1);
      return count;
    };
    const failed = exclusive(() => Promise.reject(new Error('offline')));
    const counts = Promise.all([1, 2, 3].map(() => exclusive(increment)));
    await expect(failed).rejects.toThrow('offline');
    expect([await counts, dataOf(storage.getItem('k'))]).toEqual([[0, 1, 2], 3]);
  });

  test('runs on the latest stored value, under the name of the action that called it', async () => {
    const storage = memoryStorage();
    const { store, exclusive } = visit(0, storage);
    storage.texts.set('k', stored(41));
    const names: unknown[] = [];
    intercept(store, ({ value, action }, next) => (names.push(action?.name), next(value)));
    let done;
    const { raise } = reducers(createStore(0), {
      raise: (state) => ((done = exclusive(() => store.update((n) => n + 1))), state),
    });
    raise();
    await done;
    expect([store.get(), names.at(-1)]).toEqual([42, 'raise']);
  });

  test('rejects in a browser without Web Locks, on newer data, and after stop()', async () => {
    const job = vi.fn();
    const newer = visit(0, memoryStorage({ k: stored(1, 5) }), { onError() {} });
    await expect(newer.exclusive(job)).rejects.toThrow('version 5');
    const { exclusive, stop } = visit(0, memoryStorage());
    onTestFinished(stop);
    vi.stubGlobal('document', {});
    vi.stubGlobal('navigator', {});
    await expect(exclusive(job)).rejects.toThrow('needs Web Locks');
    vi.unstubAllGlobals();
    stop();
    await expect(exclusive(job)).rejects.toThrow('after stop()');
    expect(job).not.toHaveBeenCalled();
  });
});
