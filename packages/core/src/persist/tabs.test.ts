// Several pages on one key, with and without `sync`.

import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import * as Y from 'yjs';
import { z } from 'zod';
import { bound, meet } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { Network } from '../../test/network';
import { record } from '../../test/record';
import { dataOf, gatedStorage, idle, memoryStorage, stored, visit } from '../../test/storages';
import { autorun, collection, createStore, field, patch, reset } from '../index';
import { clock } from '../replica/stamps';
import { persist } from './index';

watchErrors();
afterEach(() => void vi.useRealTimers());

const shop = (extra = {}) => createStore<any>({ cart: {}, theme: 'light', ...extra });
const list = (...ids) =>
  collection<any>(
    ids.map((id) => ({ id })),
    { key: ({ id }) => id },
  );

/** Tabs share their texts, but each has a storage object of its own. */
function open(store, storage, options = {}) {
  const saved = persist(store, { key: 'k', storage: { ...storage }, ...options });
  onTestFinished(saved.stop);
  return { store, ...saved };
}

async function settle(network: Network) {
  for (let round = 0; round < 4; round++) {
    network.settle();
    await idle();
  }
}

describe('beside sync', () => {
  test.each([memoryStorage, gatedStorage])(
    'a peer that writes one key early leaves the rest of a %o alone',
    async (createStorage) => {
      const network = new Network();
      const storage: any = createStorage({ k: stored({ cart: { tea: 3 }, theme: 'light' }) });
      const widget = network.join(shop());
      patch(widget.store, { theme: 'dark' });
      const host = open(shop(), storage);
      const carts = record(field(host.store, 'cart'));
      network.join(host.store);
      for (let round = 0; round < 2; round++) {
        await settle(network);
        await storage.open?.();
      }
      const both = { cart: { tea: 3 }, theme: 'dark' };
      expect([host.store.get(), widget.store.get()]).toEqual([both, both]);
      expect(dataOf(storage.texts.get('k'))).toEqual(both);
      expect(carts.slice(-1 - Number(!!storage.open))).toEqual(carts);
    },
  );

  test('a list that storage brings after its peer did takes no backup, so none outlives a sign-out', async () => {
    const [network, storage] = [new Network(), memoryStorage()];
    const [a, b] = [0, 1].map(() => open(createStore<string[]>([]), storage, { debounce: 60_000 }));
    for (const { store } of [a, b]) network.join(store);
    network.settle();
    a.store.set(['secret']);
    await a.flush();
    reset(a.store);
    network.settle();
    await b.flush();
    expect(Object.fromEntries(storage.texts)).toEqual({ k: stored([]) });
  });

  test('a list that only storage brings is merged', async () => {
    const storage = memoryStorage();
    const [a, b] = [0, 1].map(() => open(createStore<string[]>([]), storage));
    for (const { store } of [a, b]) new Network().join(store);
    a.store.set(['theirs']);
    await a.flush();
    b.store.set(['ours']);
    await b.flush();
    expect(Object.fromEntries(storage.texts)).toEqual({ k: stored(['theirs', 'ours']) });
  });

  test('the schema of another tab does not alter what the user is typing', async () => {
    const [network, storage] = [new Network(), memoryStorage()];
    const schema = z.object({ name: z.string().trim() });
    const [a, b] = [0, 1].map(() => open(createStore({ name: '' }), storage, { schema }));
    for (const { store } of [a, b]) network.join(store);
    network.settle();
    a.store.set({ name: 'Ada ' });
    await a.flush();
    await settle(network);
    expect([a.store.get(), b.store.get()]).toEqual([{ name: 'Ada ' }, { name: 'Ada ' }]);
    expect([...storage.texts.keys()]).toEqual(['k']);
  });

  test.each([
    ['an object', shop, { cart: { tea: 1 }, theme: 'dark' }],
    ['a collection', () => list('sample'), [{ id: 'tea' }]],
  ])(
    'a page that signs out while it loads empties %s in its peers too',
    async (_, create, value) => {
      const [network, storage] = [new Network(), gatedStorage()];
      const first = open(create(), storage);
      network.join(first.store);
      first.store.set(value);
      await storage.open();
      const second = open(create(), storage);
      network.join(second.store);
      reset(second.store);
      void second.clear({ backups: true });
      await settle(network);
      await storage.open();
      const initial = create().get();
      expect([first.store.get(), second.store.get()]).toEqual([initial, initial]);
      expect([...storage.texts.values()].join()).not.toContain('tea');
    },
  );

  describe.each(['persist, sync', 'sync, persist'])('with %s for each account', (order) => {
    test.each([memoryStorage, gatedStorage])(
      'no cart is wiped or mixed on a %o',
      async (create) => {
        const storage: any = create({ bob: stored([{ id: 'jam' }]) });
        const networks = { ada: new Network(), bob: new Network() };
        const [a, b] = [0, 1].map(() => {
          const [cart, account] = [list(), createStore('ada')];
          const stop = autorun(() => {
            const name = account.get();
            if (!name) return;
            const start = {
              persist: () => open(cart, storage, { key: name }),
              sync: () => networks[name].join(cart, { name }),
            };
            const running = order.split(', ').map((step) => start[step]());
            return () => {
              for (const { stop } of running) stop();
              reset(cart);
            };
          });
          onTestFinished(stop);
          return { cart, account };
        });
        const cartsAfter = async (step: () => void) => {
          step();
          for (const network of [networks.ada, networks.bob, networks.ada, networks.bob]) {
            await settle(network);
            await storage.open?.();
          }
          return [a, b].map(({ cart }) =>
            cart
              .get()
              .map(({ id }) => id)
              .join(),
          );
        };
        await cartsAfter(() => {});
        expect(await cartsAfter(() => b.cart.put({ id: 'tea' }))).toEqual(['tea', 'tea']);
        expect(await cartsAfter(() => a.account.set('bob'))).toEqual(['jam', 'tea']);
        expect(await cartsAfter(() => b.account.set('bob'))).toEqual(['jam', 'jam']);
        expect(await cartsAfter(() => a.account.set('ada'))).toEqual(['tea', 'jam']);
        expect(await cartsAfter(() => a.account.set(''))).toEqual(['', 'jam']);
        expect(await cartsAfter(() => a.account.set('ada'))).toEqual(['tea', 'jam']);
        expect(Object.fromEntries(storage.texts)).toEqual({
          ada: stored([{ id: 'tea' }]),
          bob: stored([{ id: 'jam' }]),
        });
      },
    );
  });

  test('a synced field leaves the saved whole alone too', async () => {
    const network = new Network();
    const storage = memoryStorage({ k: stored({ cart: { tea: 3 }, theme: 'dark' }) });
    const widget = network.join(createStore<any>({}));
    patch(widget.store, { jam: 1 });
    network.join(field(open(shop(), storage).store, 'cart'));
    await settle(network);
    expect(dataOf(storage.getItem('k'))).toEqual({ cart: { tea: 3, jam: 1 }, theme: 'dark' });
    expect(widget.store.get()).toEqual({ tea: 3, jam: 1 });
  });

  test("tabs on different versions keep each other's save", async () => {
    const [network, storage] = [new Network(), memoryStorage()];
    const store = createStore({ cart: {}, theme: 'light' });
    const other = persist(store, { key: 'k', storage: { ...storage } });
    const tab = open(shop(), storage);
    network.join(store, { version: 2 });
    network.join(tab.store, { version: 1 });
    await settle(network);
    field(store, 'cart', 'tea').set(1);
    await other.flush();
    patch(tab.store, { theme: 'dark' });
    await tab.flush();
    expect(dataOf(storage.getItem('k'))).toEqual({ cart: { tea: 1 }, theme: 'dark' });
  });

  test.each([{}, { k: stored({ cart: { tea: 1 }, theme: 'light' }) }])(
    'a new default key keeps its default beside an old tab, with %j stored',
    async (entries) => {
      const [network, storage] = [new Network(), memoryStorage(entries)];
      network.join(open(shop(), storage).store);
      const fresh = open(shop({ font: 16 }), storage);
      network.join(fresh.store);
      await settle(network);
      patch(fresh.store, { theme: 'dark' });
      await settle(network);
      expect(fresh.store.get()).toMatchObject({ font: 16, theme: 'dark' });
      expect(open(shop({ font: 16 }), storage).store.get().font).toBe(16);
    },
  );

  test('the write of a tab that closes before it answers a newcomer is kept', async () => {
    const [network, storage] = [new Network(), memoryStorage()];
    const first = open(shop(), storage);
    const { stop } = network.join(first.store);
    const second = open(shop(), storage);
    network.join(second.store);
    field(first.store, 'cart', 'last').set(1);
    await first.flush();
    for (const end of [first.stop, stop]) end();
    await settle(network);
    patch(second.store, { theme: 'dark' });
    await second.flush();
    const both = { cart: { last: 1 }, theme: 'dark' };
    expect([second.store.get(), dataOf(storage.getItem('k'))]).toEqual([both, both]);
  });

  test.each([memoryStorage, gatedStorage])(
    'after the clock goes back, a new tab wins with its write to a %o',
    async (createStorage) => {
      vi.useFakeTimers({ toFake: ['Date'] });
      const storage: any = createStorage();
      const done = () => (storage.open ?? idle)();
      const first = open(shop(), storage);
      first.store.set({ cart: { tea: 1 }, theme: 'dark' });
      await done();
      first.stop();
      vi.setSystemTime(Date.now() - 3_600_000);
      clock().time = 0;
      const second = open(shop(), storage);
      new Network().join(second.store);
      patch(second.store, { theme: 'blue' });
      await done();
      expect(dataOf(storage.texts.get('k'))).toEqual({ cart: { tea: 1 }, theme: 'blue' });
    },
  );

  test('an edit to a loaded item outlasts the first write of a peer whose clock is behind', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    const start = Date.now();
    const setClock = (elapsed) => {
      vi.setSystemTime(start + elapsed);
      clock().time = 0;
    };
    const [network, storage] = [new Network(), memoryStorage({ k: stored([{ id: 1 }]) })];
    setClock(0);
    network.join(list());
    setClock(2000);
    const tab = open(list(), storage, { debounce: 60_000 });
    network.join(tab.store);
    await settle(network);
    tab.store.put({ id: 1, text: 'edited' });
    setClock(1000);
    const widget = network.join(list());
    widget.store.put({ id: 2 });
    setClock(3000);
    await settle(network);
    await tab.flush();
    for (const items of [tab.store.get(), widget.store.get(), dataOf(storage.getItem('k'))])
      expect(new Set(items)).toEqual(new Set([{ id: 1, text: 'edited' }, { id: 2 }]));
  });

  test('an item that a peer has removed does not return with a tab that reads it from storage', async () => {
    const [network, storage] = [new Network(), memoryStorage()];
    const [writer, reader] = [open(list(), storage), open(list(), storage)];
    const [, , widget] = [writer.store, reader.store, list()].map((store) => network.join(store));
    await settle(network);
    writer.store.put({ id: 1 });
    await writer.flush();
    writer.stop();
    writer.store.remove(1);
    await reader.flush();
    expect(reader.store.get()).toEqual([{ id: 1 }]);
    await settle(network);
    const values = [writer.store.get(), reader.store.get(), widget.store.get()];
    expect([...values, dataOf(storage.getItem('k'))]).toEqual([[], [], [], []]);
  });
});

test('a store that is bound to Yjs backs up a save that it has not seen, and no other', async () => {
  const storage = memoryStorage();
  const [a, b] = [1, 2].map(() => ({ ...open(shop(), storage), doc: new Y.Doc() }));
  for (const { store, doc } of [a, b]) bound(store, doc);
  for (const theme of ['dark', 'blue']) {
    patch(a.store, { theme });
    meet(a, b);
    await idle();
  }
  expect([...storage.texts.keys()]).toEqual(['k']);

  field(a.store, 'cart', 'tea').set(1);
  await a.flush();
  patch(b.store, { theme: 'red' });
  await b.flush();
  expect(dataOf(storage.getItem('k.backup'))).toEqual({ cart: { tea: 1 }, theme: 'blue' });
});

describe('without sync', () => {
  test('two saves that overlap are both stored when their flushes resolve', async () => {
    const storage = gatedStorage();
    const tabs = [1, 2].map(() => open(createStore({ a: 0, b: 0 }), storage));
    await storage.open();
    patch(tabs[0].store, { a: 1 });
    patch(tabs[1].store, { b: 1 });
    const flushed = Promise.all(tabs.map(({ flush }) => flush()));
    await storage.open();
    await flushed;
    expect(dataOf(storage.texts.get('k'))).toEqual({ a: 1, b: 1 });
  });

  test.each([0, 1])(
    'a move and an edit both stay, whichever is saved first (%i)',
    async (first) => {
      const storage = memoryStorage();
      const tabs = [1, 2].map(() => open(list('a', 'b', 'c'), storage, { debounce: 60_000 }));
      tabs[0].store.update((items) => [{ id: 'top' }, ...items.toReversed()]);
      tabs[1].store.put({ id: 'b', isDone: true });
      for (const index of [first, 1 - first]) await tabs[index].flush();
      expect(dataOf(storage.getItem('k'))).toEqual([
        { id: 'top' },
        { id: 'c' },
        { id: 'b', isDone: true },
        { id: 'a' },
      ]);
    },
  );

  test('clashes on one row take no copy, and the later save wins', async () => {
    const storage = memoryStorage();
    const tabs = [1, 2].map(() => open(list(1, 2), storage, { debounce: 60_000 }));
    for (let round = 0; round < 8; round++) {
      tabs.forEach(({ store }, tab) => store.put({ id: 1, text: `${round} of ${tab}` }));
      for (const { flush } of tabs) await flush();
    }
    expect([...storage.texts.keys()]).toEqual(['k']);
    expect(dataOf(storage.getItem('k'))[0].text).toBe('7 of 1');
  });

  test('clashes on a pair take no copy, and the later one wins whole', async () => {
    const storage = memoryStorage();
    const tabs = [1, 2].map(() => open(createStore([-1, -2]), storage, { debounce: 60_000 }));
    for (let round = 10; round < 18; round++) {
      tabs.forEach(({ store }, tab) => store.set([round, round * 10 + tab]));
      for (const { flush } of [...tabs, ...tabs]) await flush();
      expect(Object.fromEntries(storage.texts)).toEqual({ k: stored([round, round * 10 + 1]) });
    }
  });

  test('an edit does not bring back an item that another tab has removed', async () => {
    const storage = memoryStorage();
    const [a, b] = [1, 2].map(() => open(list(1, 2), storage, { debounce: 60_000 }));
    b.store.put({ id: 1, text: 'edited' });
    a.store.remove(1);
    await a.flush();
    await b.flush();
    expect([b.store.get(), dataOf(storage.getItem('k'))]).toEqual([[{ id: 2 }], [{ id: 2 }]]);
  });

  test('a tab that missed a clear does not bring back what it had saved', async () => {
    const storage = memoryStorage();
    const asleep = open(shop(), storage);
    patch(asleep.store, { cart: { secret: 1 } });
    await asleep.flush();
    vi.useFakeTimers({ toFake: ['Date'], now: clock().time / 1000 + 1000 });
    await open(shop(), storage).clear();
    const next = open(shop(), storage);
    patch(next.store, { theme: 'dark' });
    await next.flush();
    await asleep.flush();
    const value = { cart: {}, theme: 'dark' };
    expect([asleep.store.get(), dataOf(storage.getItem('k'))]).toEqual([value, value]);
  });

  test('the log stays small, holds no removed key, and what it forgets still merges', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_600_000 });
    const storage = memoryStorage();
    const [busy, asleep] = [1, 2].map(() => open(list(), storage));
    asleep.store.put({ id: 'ada@example.com' });
    await asleep.flush();
    await busy.flush();
    busy.store.remove('ada@example.com');
    for (let id = 0; id < 300; id++) {
      vi.setSystemTime(Date.now() + 1000);
      busy.store.set([{ id }]);
      await busy.flush();
    }
    expect(storage.getItem('k')).not.toContain('ada');
    expect(storage.getItem('k')!.length).toBeLessThan(5000);
    await asleep.flush();
    expect(asleep.store.get()).toEqual([{ id: 299 }]);
  });
});

describe.each([
  ['without sync', false],
  ['beside sync', true],
])('putting a text back by hand, %s', (_, isSynced) => {
  const restored = { cart: { tea: 1 }, theme: 'dark', note: '' };

  /** Two open tabs, which have saved more since the text that is in the backup. */
  async function setUp() {
    const [network, storage] = [new Network(), memoryStorage()];
    const join = (options = {}) => {
      const tab = open(shop({ note: '' }), storage, { debounce: 60_000, ...options });
      if (isSynced) network.join(tab.store);
      return tab;
    };
    const tabs = [join()];
    const flushAll = async () => {
      for (const { flush } of [...tabs, ...tabs]) await settle(network).then(flush);
      return [...tabs.map(({ store }) => store.get()), dataOf(storage.getItem('k'))];
    };
    tabs[0].store.set(restored);
    await flushAll();
    const copy = storage.getItem('k')!;
    open(shop(), storage, { schema: z.never(), onError() {} }).stop();
    tabs.push(join());
    patch(tabs[0].store, { cart: { jam: 2 } });
    patch(tabs[1].store, { theme: 'blue' });
    await flushAll();
    const restore = () => storage.setItem('k', storage.getItem('k.backup')!);
    return { network, storage, tabs, copy, join, flushAll, restore };
  }

  test('open tabs take a backup, and go on from it', async () => {
    const { tabs, flushAll, restore } = await setUp();
    restore();
    expect(await flushAll()).toEqual(Array(3).fill(restored));
    patch(tabs[1].store, { theme: 'red' });
    await tabs[1].flush();
    expect(await flushAll()).toEqual(Array(3).fill({ ...restored, theme: 'red' }));
    restore();
    expect(await flushAll()).toEqual(Array(3).fill(restored));
  });

  test('a write that is yet to be saved stays on top of a backup', async () => {
    const { tabs, flushAll, restore } = await setUp();
    restore();
    patch(tabs[1].store, { note: 'typed' });
    expect(await flushAll()).toEqual(Array(3).fill({ ...restored, note: 'typed' }));
  });

  test.each(['at once', 'after its peers have answered'])(
    'open tabs take a backup that a new tab reads first, %s',
    async (when) => {
      const { network, storage, tabs, join, flushAll, restore } = await setUp();
      restore();
      const getItem = (key) => settle(network).then(() => storage.getItem(key));
      tabs.unshift(join(when === 'at once' ? {} : { storage: { ...storage, getItem } }));
      await tabs[0].ready;
      expect(await flushAll()).toEqual(Array(4).fill(restored));
    },
  );

  test('a copy of an earlier save loses to later ones', async () => {
    const { storage, copy, flushAll } = await setUp();
    storage.removeItem('k.backup');
    storage.setItem('k', copy);
    expect((await flushAll())[0]).toEqual({ cart: { jam: 2 }, theme: 'blue', note: '' });
    expect([...storage.texts.keys()]).toEqual(['k']);
  });

  test('open tabs take any saved text that is marked as a backup', async () => {
    const { storage, copy, flushAll } = await setUp();
    for (const text of [copy, stored({ ...restored, note: 'with no log' })]) {
      storage.setItem('k', text.replace(/}$/, ',"backup":true}'));
      expect(await flushAll()).toEqual(Array(3).fill(dataOf(text)));
    }
  });
});

describe('a storage with subscribe', () => {
  function extensionStorage() {
    const memory = memoryStorage();
    const listeners = new Set<() => void>();
    const tell = () => void setImmediate(() => listeners.forEach((listener) => listener()));
    return {
      ...memory,
      listeners,
      getItem: async (key) => memory.getItem(key),
      setItem: async (key, text) => (memory.setItem(key, text), tell()),
      removeItem: async (key) => (memory.removeItem(key), tell()),
      subscribe: (_, listener) => (listeners.add(listener), () => listeners.delete(listener)),
    };
  }

  test.each([
    ['its own', (storage) => ({ ...storage })],
    ['the same', (storage) => storage],
  ])('is followed, also into a clear, by a side with %s object', async (_, objectOf) => {
    const storage = extensionStorage();
    const [popup, worker] = [1, 2].map(() => visit({ token: '' }, objectOf(storage)));
    popup.store.set({ token: 'secret' });
    await vi.waitFor(() => expect(worker.store.get()).toEqual({ token: 'secret' }));
    await popup.clear();
    await worker.flush();
    expect([worker.store.get(), storage.texts.size]).toEqual([{ token: '' }, 0]);
    for (const { stop } of [popup, worker]) stop();
    expect(storage.listeners.size).toBe(0);
  });
});
