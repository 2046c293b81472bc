import { describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../test/errors';
import { record } from '../../test/record';
import { dataOf, gatedStorage, idle, memoryStorage, stored, visit } from '../../test/storages';
import { registerClass } from '../codec/index';
import { autorun, batch, computed, createStore, transaction } from '../index';
import { persist } from './index';

const errors = watchErrors();

describe('loading and saving', () => {
  test('a synchronous storage has loaded when persist returns, and loading writes nothing', async () => {
    const storage = memoryStorage({ k: stored(5) });
    const { store, status, flush } = visit(0, storage);
    expect([store.get(), status.get()]).toEqual([5, 'ready']);
    await flush();
    expect(storage.writes).toEqual([]);
  });

  test('an asynchronous storage goes from loading to ready', async () => {
    const storage = gatedStorage({ k: stored(5) });
    const { store, status, ready } = visit(0, storage);
    const statuses = record(status);
    await storage.open();
    await ready;
    expect([store.get(), statuses]).toEqual([5, ['loading', 'ready']]);
  });

  test('the defaults are not saved until something is written', async () => {
    const storage = memoryStorage();
    await visit({ a: 1 }, storage).flush();
    expect(storage.texts.size).toBe(0);
  });

  test('a Map, Set, Date, BigInt and undefined come back as they were', async () => {
    const storage = memoryStorage();
    const value = {
      map: new Map([[1, { a: new Date(5) }]]),
      set: new Set(['x']),
      big: 2n ** 70n,
      none: undefined,
    };
    const { store, flush } = visit({}, storage);
    store.set(value);
    await flush();
    expect(visit({}, storage).store.get()).toStrictEqual(value);
  });

  test('a value that differs from the default in order alone comes back in its order', async () => {
    const storage = memoryStorage();
    const defaults = () => ({ tags: new Set(['a', 'b']), widths: { name: 1, date: 2 } });
    const { store, flush } = visit(defaults(), storage);
    store.set({ tags: new Set(['b', 'a']), widths: { date: 2, name: 1 } });
    await flush();
    const { tags, widths } = visit(defaults(), storage).store.get();
    expect([...tags, ...Object.keys(widths)]).toEqual(['b', 'a', 'date', 'name']);
  });

  test.each([undefined, null, 0, '', false, NaN])('%s is a value like any other', async (value) => {
    const storage = memoryStorage();
    visit('default', storage).store.set(value);
    await idle();
    expect(visit('default', storage).store.get()).toBe(value);
  });

  test('a burst of writes is serialised once', async () => {
    class Counted {}
    const encode = vi.fn(() => 0);
    registerClass('Counted', Counted, { encode, decode: () => new Counted() });
    const storage = memoryStorage();
    const { store } = visit(null, storage);
    for (let count = 1; count <= 1000; count++) store.set([count, new Counted()]);
    await idle();
    expect([encode.mock.calls.length, storage.writes]).toEqual([1, ['k']]);
    expect(dataOf(storage.getItem('k'))[0]).toBe(1000);
  });

  test('debounce waits for a pause, and flush does not', async () => {
    vi.useFakeTimers();
    try {
      const storage = memoryStorage();
      const { store, flush } = visit(0, storage, { debounce: 100 });
      store.set(1);
      await vi.advanceTimersByTimeAsync(99);
      store.set(2);
      await vi.advanceTimersByTimeAsync(99);
      expect(storage.writes).toEqual([]);
      await vi.advanceTimersByTimeAsync(1);
      expect(dataOf(storage.getItem('k'))).toBe(2);
      store.set(3);
      void flush();
      expect([dataOf(storage.getItem('k')), vi.getTimerCount()]).toEqual([3, 0]);
    } finally {
      vi.useRealTimers();
    }
  });

  test('a failed transaction saves nothing, even with a flush inside it', async () => {
    const storage = memoryStorage();
    const { store, flush } = visit(0, storage);
    const fail = () => {
      store.set(1);
      void flush();
      throw new Error('no');
    };
    expect(() => transaction(fail)).toThrow('no');
    await idle();
    expect(storage.writes).toEqual([]);
  });

  test('a flush inside a batch saves the batch', async () => {
    const storage = memoryStorage();
    const { store, flush } = visit(0, storage, { debounce: 60_000 });
    await batch(() => {
      const flushed = flush();
      store.set(1);
      return flushed;
    });
    expect(dataOf(storage.getItem('k'))).toBe(1);
  });

  test('a load that a failed transaction took back is made again', async () => {
    const storage = memoryStorage({ k: stored({ a: 1, b: 1 }) });
    const store = createStore({ a: 0, b: 0 });
    const fail = () => {
      persist(store, { key: 'k', storage });
      throw new Error('no');
    };
    expect(() => transaction(fail)).toThrow('no');
    store.update((value) => ({ ...value, a: 2 }));
    await idle();
    expect(dataOf(storage.getItem('k'))).toEqual({ a: 2, b: 1 });
  });

  test('what a subscriber writes in answer to the load is saved', async () => {
    const storage = memoryStorage({ k: stored(500) });
    const store = createStore(0);
    store.subscribe((value) => value > 100 && store.set(100));
    await persist(store, { key: 'k', storage }).flush();
    expect([...storage.texts]).toEqual([['k', stored(100)]]);
  });

  test('it starts no store, and is no dependency of the autorun that called it', () => {
    const start = vi.fn();
    const store = createStore(0, { start });
    const effect = vi.fn(() => persist(store, { key: 'k', storage: memoryStorage() }).stop);
    const stop = autorun(effect);
    store.set(1);
    expect([start.mock.calls.length, effect.mock.calls.length]).toEqual([0, 1]);
    stop();
  });

  test('with no storage, as on a server, nothing happens', async () => {
    const store = createStore<unknown>(0);
    const saved = persist(store, { key: 'k' });
    store.set(() => 'cannot be saved');
    await Promise.all([saved.ready, saved.flush(), saved.clear()]);
    saved.stop();
    expect(saved.status.get()).toBe('ready');
  });
});

describe('defaults', () => {
  test('new ones appear at any depth, and only plain objects merge', () => {
    const storage = memoryStorage({ k: stored({ p: { a: 2 }, list: [], map: new Map() }) });
    const defaults = { p: { a: 1, b: 1 }, list: [1, 2], map: new Map([[1, 1]]) };
    expect(visit(defaults, storage).store.get()).toEqual({
      p: { a: 2, b: 1 },
      list: [],
      map: new Map(),
    });
  });

  test('a removed key stays removed, also after code that does not know it has saved', async () => {
    const storage = memoryStorage();
    visit({ p: { a: 1, b: 1 } }, storage).store.set({ p: { a: 1 } });
    await idle();
    const older = visit({ p: { a: 1 } }, storage);
    older.store.set({ p: { a: 2 } });
    await older.flush();
    const newer = visit({ p: { a: 1, b: 1, c: 1 } }, storage);
    expect(newer.store.get()).toStrictEqual({ p: { a: 2, c: 1 } });
  });

  test('their getters and methods are not saved, and come back', async () => {
    const create = () => ({
      count: 1,
      get double() {
        return this.count * 2;
      },
      describe() {
        return `${this.count}`;
      },
    });
    const storage = memoryStorage();
    const { store, flush } = visit(create(), storage);
    store.get().count = 4;
    store.set(store.get());
    await flush();
    expect(dataOf(storage.getItem('k'))).toEqual({ count: 4 });
    const loaded = visit(create(), storage).store.get();
    loaded.count++;
    expect([loaded.double, loaded.describe()]).toEqual([10, '5']);
  });

  test('__proto__ and constructor are keys like any other', async () => {
    const storage = memoryStorage({ k: '{"__proto__":{"admin":true},"constructor":1}' });
    const first = visit({ a: 1 }, storage);
    first.store.update((value) => ({ ...value, a: 2 }));
    await first.flush();
    const value = visit({ a: 1 }, storage).store.get();
    expect(JSON.stringify(value)).toBe('{"__proto__":{"admin":true},"constructor":1,"a":2}');
    expect([value.admin, ({} as any).admin]).toEqual([undefined, undefined]);
  });
});

describe('pick', () => {
  const defaults = () => ({ theme: 'light', token: '', user: { name: '', online: false } });
  const edited = { theme: 'dark', token: 't', user: { name: 'Ada', online: true } };

  test.each([
    [['theme'], { theme: 'dark' }, { ...defaults(), theme: 'dark' }],
    [
      ({ user }) => ({ user: { name: user.name } }),
      { user: { name: 'Ada' } },
      { ...defaults(), user: { name: 'Ada', online: false } },
    ],
    [({ token, ...rest }) => rest, { theme: 'dark', user: edited.user }, { ...edited, token: '' }],
  ])('%s', async (pick, saved, loaded) => {
    const storage = memoryStorage();
    visit(defaults(), storage, { pick }).store.set(edited);
    await idle();
    expect(storage.getItem('k')).toEqual(stored(saved));
    expect(visit(defaults(), storage, { pick }).store.get()).toEqual(loaded);
  });

  test('a change to the rest saves nothing', async () => {
    const storage = memoryStorage();
    visit(defaults(), storage, { pick: ['theme'] }).store.set({ ...defaults(), token: 't' });
    await idle();
    expect(storage.writes).toEqual([]);
  });

  test('an optional key that is written while loading survives', async () => {
    const storage = gatedStorage({ k: stored({ a: 1 }) });
    const { store } = visit({ a: 0 }, storage, { pick: ['a', 'b'] });
    store.set({ a: 0, b: 2 });
    await storage.open();
    expect(store.get()).toEqual({ a: 1, b: 2 });
  });
});

describe('versions', () => {
  test('steps run in order from the stored version, once', async () => {
    const storage = memoryStorage({ k: stored(['v1'], 1) });
    const step = (name) => vi.fn((old) => [...old, name]);
    const migrate = { 3: step('v3'), 1: step('no'), 2: step('v2') };
    expect(visit([], storage, { version: 3, migrate }).store.get()).toEqual(['v1', 'v2', 'v3']);
    await idle();
    visit([], storage, { version: 3, migrate });
    expect([...storage.texts]).toEqual([['k', stored(['v1', 'v2', 'v3'], 3)]]);
    expect(migrate[3]).toHaveBeenCalledOnce();
  });

  test('a write made during an async step survives', async () => {
    const storage = memoryStorage({ k: stored({ old: 1 }) });
    const migrate = { 1: async ({ old }) => ({ a: old }) };
    const { store, status, flush } = visit({ a: 0, b: 0 }, storage, { version: 1, migrate });
    expect(status.get()).toBe('loading');
    store.set({ a: 0, b: 2 });
    await flush();
    expect(storage.getItem('k')).toEqual(stored({ a: 1, b: 2 }, 1));
  });
});

describe('clear and stop', () => {
  test('clear removes the text and the pending save, and later writes are saved', async () => {
    const storage = memoryStorage({ k: stored(1) });
    const { store, clear, flush } = visit(0, storage);
    store.set(2);
    await clear();
    await flush();
    expect([storage.texts.size, store.get()]).toEqual([0, 2]);
    store.set(3);
    await idle();
    expect(storage.getItem('k')).toEqual(stored(3));
  });

  test('clear during the load keeps the data out of the store', async () => {
    const storage = gatedStorage({ k: stored('private') });
    const { store, clear, status } = visit('', storage);
    void clear();
    await storage.open();
    expect([store.get(), storage.texts.size, status.get()]).toEqual(['', 0, 'ready']);
  });

  test.each(['get', 'set'])('clear during the %s of a save, and a write after it', async (step) => {
    for (const later of [[], [3]]) {
      const storage = gatedStorage();
      const { store, clear } = visit(0, storage);
      await storage.open();
      store.set(1);
      await storage.open(step);
      store.set(2);
      await idle();
      void clear();
      later.forEach(store.set);
      await storage.open();
      expect([...storage.texts.values()].map(dataOf)).toEqual(later);
    }
  });

  test('stop saves what is pending, and nothing after it', async () => {
    const storage = gatedStorage();
    const { store, stop, flush } = visit({ n: 0 }, storage, { debounce: 60_000 });
    await storage.open();
    store.set({ n: 1 });
    stop();
    stop();
    store.get().n = 2;
    store.set(store.get());
    const flushed = flush();
    await storage.open();
    await flushed;
    expect([...storage.texts]).toEqual([['k', stored({ n: 1 })]]);
  });

  test('a save that is under way at stop, and fails, is made again', async () => {
    const storage = gatedStorage();
    const { store, stop } = visit(0, storage);
    await storage.open();
    store.set(1);
    await storage.open('set');
    stop();
    storage.waiting.shift()!.fail(new Error('busy'));
    await storage.open();
    expect(storage.texts.get('k')).toEqual(stored(1));
    expect(errors()).toEqual([expect.stringContaining('busy')]);
  });

  test('stop during a load that hangs changes nothing, and frees the key', async () => {
    const storage = gatedStorage({ k: stored(5) });
    const first = visit(0, storage);
    const hanging = storage.waiting.shift()!;
    first.store.set(1);
    first.stop();
    await first.ready;
    await expect(first.flush()).rejects.toThrow(/could not save "k" after stop\(\)/);
    const second = visit(0, storage);
    await storage.open();
    hanging.pass();
    await idle();
    expect([first.store.get(), second.store.get(), storage.writes]).toEqual([1, 5, []]);
  });

  test("a store that starts after another stopped loads that one's last save", async () => {
    const storage = gatedStorage();
    const first = visit(0, storage);
    await storage.open();
    first.store.set(1);
    first.stop();
    const second = visit(0, storage);
    await storage.open();
    expect(second.store.get()).toBe(1);
  });

  test('clear removes the backups too unless told not to, also past a gap, and makes none', async () => {
    const backups = ['', '.2', '.4', '.5', '.6', '.7', '.latest'].map((end) => `k.backup${end}`);
    const storage = memoryStorage(
      Object.fromEntries([...backups, 'other'].map((key) => [key, '1'])),
    );
    const { clear } = visit(0, storage, { onError() {} });
    await clear({ backups: false });
    expect(storage.texts.size).toBe(8);
    storage.texts.set('k', '{oops');
    await clear();
    expect([...storage.texts.keys()]).toEqual(['other']);
  });

  test('a signal stops it, and one that is aborted starts nothing', async () => {
    const [storage, controller] = [memoryStorage(), new AbortController()];
    const { store } = visit(0, storage, { signal: controller.signal, debounce: 60_000 });
    store.set(1);
    controller.abort();
    store.set(2);
    const late = visit(0, storage, { signal: controller.signal });
    expect(late.store.get()).toBe(0);
    late.store.set(3);
    await late.flush();
    expect([...storage.texts]).toEqual([['k', stored(1)]]);
  });

  test('clear works after stop', async () => {
    const storage = memoryStorage({ k: stored(1) });
    const { stop, clear } = visit(0, storage);
    stop();
    await clear();
    expect(storage.texts.size).toBe(0);
  });
});

test.each([
  [undefined, /Give it a key/],
  [{ key: '' }, /Give it a key/],
  [{ key: 'k', storage: new Map() }, /getItem, setItem and removeItem/],
  [{ key: 'k', version: 1.5 }, /whole number/],
  [{ key: 'k', version: 1, migrate: (old) => old }, /one step for each version/],
  [{ key: 'k', version: 1, migrate: { 0: (old) => old } }, /version that it leads to/],
  [{ key: 'k', migrate: { 1: (old) => old } }, /Raise `version` to 1/],
  [{ key: 'k', pick: 'a' }, /list of keys or a function/],
  [{ key: 'k', pick: ['a'] }, /no keys to pick/],
  [{ key: 'k', schema: {} }, /Standard Schema/],
  [{ key: 'k', debounce: -1 }, /milliseconds/],
  [{ key: 'k', onError: 1 }, /`onError` a function/],
])('refuses the options %j', (options, message) => {
  const call = () => persist(createStore(0, { name: 'count' }), options as any);
  expect(call).toThrow(message);
  expect(call).toThrow('store "count"');
});

test.each([(value) => value.theme, (value) => value.layout, () => {}])(
  'refuses the pick %s, whose result could not be put back',
  (pick) => {
    const call = () => visit({ theme: 'light', layout: { wide: true } }, memoryStorage(), { pick });
    expect(call).toThrow('keep the shape');
  },
);

test('refuses a store that it cannot write', () => {
  expect(() => persist(computed(() => 1) as any, { key: 'k' })).toThrow(/read-only/);
});
