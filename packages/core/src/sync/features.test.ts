import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadCopy } from '../../test/copies';
import { watchErrors } from '../../test/errors';
import { Network } from '../../test/network';
import { record } from '../../test/record';
import { dataOf, idle, memoryStorage } from '../../test/storages';
import { batch, collection, createStore, field, patch, reset, undoable } from '../index';
import { persist } from '../persist/index';

watchErrors();

const rows = (count: number) => Array.from({ length: count }, (_, id) => ({ id, text: `r${id}` }));
const listOf = (count: number, options = {}) =>
  collection<any, number>(rows(count), { key: (row) => row.id, ...options });

describe('a collection', () => {
  test('of 10,000 sends the edited item alone, and wakes that item alone', () => {
    const network = new Network();
    const [a, b] = [1, 2].map(() => network.join(listOf(10_000)));
    network.settle();
    a.sent.length = 0;
    const heard = [b.store.item(5000), b.store.item(5001), b.store.keys].map(record as any);
    a.store.put({ id: 5000, text: 'edited' });
    network.settle();
    expect(JSON.stringify(a.sent).length).toBeLessThan(500);
    expect(b.store.item(5000).get()).toEqual({ id: 5000, text: 'edited' });
    expect(heard.map((values: any) => values.length)).toEqual([2, 1, 1]);
  });

  test('sends as little for an item that is added, moved or removed', () => {
    const network = new Network();
    const [a, b] = network.meet(() => listOf(1000));
    a.store.put({ id: -1 });
    a.store.update((items) => [items[500], ...items.toSpliced(500, 1)]);
    a.store.remove(7);
    network.settle();
    expect(a.sent.map((message) => JSON.stringify(message).length < 600)).toEqual([
      true,
      true,
      true,
    ]);
    expect(b.store.get()).toEqual(a.store.get());
  });

  test('merges what peers add, edit, move and remove at the same moment', () => {
    const network = new Network();
    const [a, b, c] = network.meet(() => listOf(3));
    a.store.put({ id: 3, text: 'from a' });
    a.store.put({ id: 2, text: 'edited' });
    b.store.put({ id: 4, text: 'from b' });
    b.store.remove(1);
    c.store.update(([first, second, third]) => [third, first, second]);
    network.settle();
    for (const { store } of [a, b, c]) {
      expect(store.get().map(({ text }) => text)).toEqual(['edited', 'r0', 'from a', 'from b']);
    }
  });

  test('keeps its order through many inserts at one place', () => {
    const network = new Network();
    const [a, b] = network.meet(() => listOf(2));
    for (let id = 2; id < 100; id++) a.store.update((items) => items.toSpliced(1, 0, { id }));
    network.settle();
    expect(b.store.keys.get()).toEqual(a.store.keys.get());
  });

  test('that sorts itself ends in one order, ties included', () => {
    const network = new Network();
    const compare = (x, y) => x.text.localeCompare(y.text);
    const [a, b] = network.meet(() => listOf(2, { compare }));
    a.store.put({ id: 2, text: 'a' });
    b.store.put({ id: 3, text: 'a' });
    b.store.put({ id: 0, text: 'z' });
    network.settle();
    expect(a.store.keys.get().slice(2)).toEqual([1, 0]);
    expect(b.store.get()).toEqual(a.store.get());
  });
});

describe('what a peer keeps does not grow with the number of writes', () => {
  /** All that a peer keeps is in the state that it gives a newcomer. */
  function stateSize(network: Network, peer, create) {
    network.settle();
    const late = network.join(create());
    network.settle();
    late.stop();
    const { entries, seen } = peer.sent.findLast(({ type }) => type === 'state');
    return JSON.stringify([entries, seen]).length;
  }

  test.each([
    [
      'to one path',
      () => createStore({ x: 0 }),
      (a, b, n) => [a, b].map((s) => patch(s, { x: n })),
    ],
    ['of keys that come and go', () => createStore({}), (a, _, n) => a.set({ [`k${n}`]: n })],
    [
      'of items that come and go',
      () => listOf(0),
      (a, b, id) => (a.put({ id, text: '' }), b.remove(id - 1)),
    ],
    [
      'that race the removal of their parent',
      () => listOf(0),
      (a, b, id) => {
        a.put({ id, text: '' });
        a.remove(id - 1);
        if (b.size.get()) b.put({ id: id - 1, text: 'late' });
      },
    ],
  ])('%s', (_, create: any, write: any) => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const network = new Network();
    const [a, b] = network.meet<any, any>(create);
    const sizes = Array.from({ length: 8 }, (_, round) => {
      for (let count = 0; count < 128; count++) {
        vi.setSystemTime(Date.now() + 1000);
        write(a.store, b.store, 1000 + round * 128 + count);
        network.settle();
      }
      return stateSize(network, a, create);
    });
    expect(Math.max(...sizes.slice(4))).toBeLessThan(Math.max(...sizes.slice(0, 2)) * 1.2);
  });
});

describe.each(['sync first', 'sync last'])('with persist and undoable, %s', (order) => {
  const initial = () => ({ title: '', address: { city: 'London', zip: 'N1' } });

  function open(network: Network, storage, store: any = createStore(initial())) {
    let peer = order === 'sync first' && network.join(store);
    const saving = persist(store, { key: 'k', storage });
    const history = undoable(store);
    peer ||= network.join(store);
    network.settle();
    return { ...peer, ...history, close: () => (saving.stop(), peer.stop()) };
  }

  /** Tabs share their texts, but each has a storage object of its own. */
  function tabs(create = () => createStore<any>(initial())) {
    const network = new Network();
    const storage = memoryStorage();
    const openTab = () => open(network, { ...storage }, create());
    const settle = async () => {
      await idle();
      network.settle();
      await idle();
      network.settle();
    };
    return { a: openTab(), b: openTab(), openTab, settle, saved: () => storage.texts.get('k') };
  }

  test("undo takes back this tab's write alone, everywhere and in storage", async () => {
    const { a, b, settle, saved } = tabs();
    patch(a.store, { title: 'Home' });
    field(b.store, 'address', 'city').set('Paris');
    await settle();
    expect(dataOf(saved())).toEqual({ title: 'Home', address: { city: 'Paris', zip: 'N1' } });
    expect([a, b].map(({ past }) => past.get().length)).toEqual([1, 1]);

    a.undo();
    await settle();
    const undone = { title: '', address: { city: 'Paris', zip: 'N1' } };
    expect([a.store.get(), b.store.get(), dataOf(saved())]).toEqual([undone, undone, undone]);
    a.redo();
    await settle();
    expect(b.store.get().title).toBe('Home');
  });

  test('undo skips what a peer has changed since', async () => {
    const { a, b, settle } = tabs();
    batch(() => {
      patch(a.store, { title: 'Mine' });
      field(a.store, 'address', 'zip').set('E2');
    });
    await settle();
    patch(b.store, { title: 'Theirs' });
    await settle();
    a.undo();
    await settle();
    for (const { store } of [a, b]) expect(store.get()).toEqual({ ...initial(), title: 'Theirs' });
  });

  test('edits in place are sent, saved and undone', async () => {
    const { a, b, settle, saved } = tabs();
    a.store.update((form) => ((form.address.city = 'Paris'), form));
    b.store.update((form) => ((form.address.zip = '75001'), form));
    await settle();
    expect(dataOf(saved()).address).toEqual({ city: 'Paris', zip: '75001' });
    b.undo();
    await settle();
    for (const { address } of [a.store.get(), b.store.get(), dataOf(saved())]) {
      expect(address).toEqual({ city: 'Paris', zip: 'N1' });
    }
  });

  test('a collection is undone by item', async () => {
    const { a, b, settle, saved } = tabs(() => listOf(2));
    a.store.remove(0);
    b.store.put({ id: 2, text: 'r2' });
    await settle();
    a.undo();
    await settle();
    for (const items of [a.store.get(), b.store.get(), dataOf(saved())]) {
      expect(items).toEqual(rows(3));
    }
  });

  test('the state outlives its tabs, and a new tab has nothing to undo', async () => {
    const { a, b, openTab, settle } = tabs();
    patch(a.store, { title: 'Home' });
    await settle();
    a.close();
    const beside = openTab();
    for (const tab of [b, beside]) tab.close();
    const alone = openTab();
    for (const { store, canUndo } of [beside, alone]) {
      expect([store.get().title, canUndo.get()]).toEqual(['Home', false]);
    }
  });

  test("a tab that found storage empty does not load a peer's save later", async () => {
    const { a, b, settle, saved } = tabs(() => listOf(0));
    a.store.put({ id: 1 });
    await idle();
    b.store.put({ id: 2 });
    a.store.remove(1);
    await settle();
    for (const items of [a.store.get(), b.store.get(), dataOf(saved())]) {
      expect(items).toEqual([{ id: 2 }]);
    }
  });

  test('a tab that loads stale data brings nothing back', async () => {
    const { a, b, openTab, settle, saved } = tabs();
    patch(a.store, { title: 'Old' });
    await settle();
    reset(a.store);
    const late = openTab();
    await settle();
    for (const value of [a.store.get(), b.store.get(), late.store.get(), dataOf(saved())]) {
      expect(value).toEqual(initial());
    }
  });
});

test('two stores on one key of one page, as after a hot reload, take no write back', async () => {
  const [network, storage] = [new Network(), memoryStorage()];
  const open = () => {
    const store = createStore({ n: 1 });
    persist(store, { key: 'k', storage });
    return network.join(store).store;
  };
  const old = open();
  patch(old, { n: 2 });
  await idle();
  const fresh = open();
  network.settle();
  patch(fresh, { n: 3 });
  await idle();
  network.settle();
  expect([old.get(), fresh.get()]).toEqual([{ n: 3 }, { n: 3 }]);
});

test('a field is synced without the rest of its store', () => {
  const network = new Network();
  const [a, b] = ['a', 'b'].map((secret) => createStore({ secret, open: { x: 0 } }));
  const { sent } = network.join(field(a, 'open'));
  network.join(field(b, 'open'));
  a.set({ secret: 'hidden', open: { x: 1 } });
  network.settle();
  expect(b.get()).toEqual({ secret: 'b', open: { x: 1 } });
  expect(JSON.stringify(sent)).not.toContain('hidden');
});

test('two copies of the library sync one store, and relay between their transports', () => {
  const copy = loadCopy<any>({ 'sync/index': ['sync'] });
  const left = new Network();
  const right = new Network(left.queue);
  const host = createStore({ x: 0, y: 0 });
  const { stop } = copy.sync(host, { name: 'test', transport: left.transport() });
  right.join(host);
  const [a, b] = [left, right].map((network) => network.join(createStore({ x: 0, y: 0 })));
  patch(a.store, { x: 1 });
  patch(b.store, { y: 2 });
  left.settle();
  stop();
  for (const store of [host, a.store, b.store]) expect(store.get()).toEqual({ x: 1, y: 2 });
});

test('a write that a stopped persist has saved is still laid over the state of a peer', () => {
  const network = new Network();
  const [peer, store] = [1, 2].map(() => createStore({ x: 0, y: 0 }));
  network.join(peer);
  patch(peer, { x: 1 });
  const saved = persist(store, { key: 'k', storage: memoryStorage() });
  patch(store, { y: 2 });
  saved.stop();
  network.join(store);
  network.settle();
  expect([peer.get(), store.get()]).toEqual(Array(2).fill({ x: 1, y: 2 }));
});

describe.each([
  ['one transport', (network) => network],
  ['two transports', (network) => new Network(network.queue)],
])('syncs of overlapping stores, over %s,', (_, otherThan) => {
  test('end on one value, and fall silent', () => {
    const network = new Network();
    const other = otherThan(network);
    const [a, b] = [1, 2].map(() => {
      const store = createStore({ cart: { tea: 0, jam: 0 }, user: '' });
      network.join(store, { name: 'all' });
      other.join(field(store, 'cart'), { name: 'cart' });
      return store;
    });
    network.settle();
    for (const count of [1, 2, 3]) {
      field(a, 'cart', 'tea').set(count);
      patch(field(b, 'cart'), { tea: -count, jam: count });
    }
    network.settle();
    expect([a.get(), b.get()]).toEqual(Array(2).fill({ cart: { tea: -3, jam: 3 }, user: '' }));
  });
});
