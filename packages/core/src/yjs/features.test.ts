import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as Y from 'yjs';
import { z } from 'zod';
import { bound, device, meet, send, updatesOf } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { orders } from '../../test/orders';
import { record } from '../../test/record';
import { dataOf, gatedStorage, memoryStorage, stored } from '../../test/storages';
import {
  collection,
  combine,
  createScope,
  createStore,
  field,
  intercept,
  patch,
  undoable,
  validate,
} from '../index';
import { persist } from '../persist/index';
import { portTransport, sync } from '../sync/index';

const takeErrors = watchErrors();
const todo = (id, rest = {}) => ({ slug: id, text: '', done: false, ...rest });
const todos = (ids, options = {}) =>
  collection(
    ids.map((id) => todo(id)),
    { key: (item: any) => item.slug, ...options },
  );

describe('a collection', () => {
  test('keeps an edit to an item that the other side moves, and both new items', () => {
    const [a, b] = [bound(todos([1, 2, '1'])), bound(todos([1, 2, '1']))];
    a.store.update(([first, ...rest]) => [...rest, first, todo('a')]);
    patch(b.store.item(1), { done: true });
    b.store.remove(2);
    b.store.put(todo('b'));
    meet(a, b);
    expect(a.store.get()).toEqual(b.store.get());
    expect(a.store.keys.get().filter((key) => key !== 'b')).toEqual(['1', 1, 'a']);
    expect([a.store.size.get(), a.store.item(1).get().done]).toEqual([4, true]);
  });

  test('has an item once after both sides move or add it', () => {
    const [a, b] = [bound(todos([1, 2, 3])), bound(todos([1, 2, 3]))];
    for (const { store } of [a, b]) store.update(([first, ...rest]) => [...rest, first, todo(4)]);
    meet(a, b);
    expect([a.store.keys.get(), b.store.keys.get()]).toEqual([
      [2, 3, 1, 4],
      [2, 3, 1, 4],
    ]);
  });

  test('stays sorted, with ties in one order everywhere', () => {
    const options = { compare: (x, y) => x.text.localeCompare(y.text) };
    const [a, b] = [bound(todos([1], options)), bound(todos([1], options))];
    a.store.put(todo(2, { text: 'z' }));
    a.store.put(todo(3, { text: 'm' }));
    b.store.put(todo(4, { text: 'm' }));
    meet(a, b);
    expect(a.store.get().map(({ text }) => text)).toEqual(['', 'm', 'm', 'z']);
    expect(b.store.get()).toEqual(a.store.get());
  });

  test.each([
    [1, 'b'],
    [1, 'c'],
    [2, 'a'],
    [2, 'c'],
    [3, 'a'],
    [3, 'b'],
  ])('has one order everywhere after an edit gives item %i the tied text %s', (id, text) => {
    const options = { compare: (x, y) => x.text.localeCompare(y.text) };
    const [a, b] = [bound(todos([1, 2, 3], options)), bound(todos([1, 2, 3], options))];
    // Merged edits leave the document's order unlike the sorted one.
    patch(a.store.item(1), { text: 'a' });
    meet(a, b);
    patch(a.store.item(2), { text: 'b' });
    patch(b.store.item(3), { text: 'c' });
    meet(a, b);
    patch(a.store.item(id), { text });
    meet(a, b);
    const newcomer = bound(todos([], options));
    meet(a, newcomer);
    expect([b.store.get(), newcomer.store.get()]).toEqual([a.store.get(), a.store.get()]);
  });

  test('of 10,000 sends one edit alone, which wakes that item alone', () => {
    const ids = [...Array(10_000).keys()];
    const [a, b] = [bound(todos(ids)), bound(todos([]))];
    a.store.remove(0);
    meet(a, b);
    const updates = updatesOf(a.doc);
    const seen = [b.store.item(7), b.store.item(8), b.store.keys].map(record);
    patch(a.store.item(7), { done: true });
    meet(a, b);
    expect(updates).toHaveLength(1);
    expect(updates[0].length).toBeLessThan(50);
    expect(seen.map(({ length }) => length)).toEqual([2, 1, 1]);
  });

  test('merges by item inside a combined store', () => {
    const create = () => combine({ list: todos([1, 2]), title: createStore('') });
    const [a, b] = [bound(create()), bound(create())];
    a.store.set({ list: [todo(2), todo(1)], title: 'T' });
    patch(b.store, { list: [todo(1, { done: true }), todo(2, { done: true })] });
    meet(a, b);
    const list = [todo(2, { done: true }), todo(1, { done: true })];
    expect([a.store.get(), b.store.get()]).toEqual([
      { list, title: 'T' },
      { list, title: 'T' },
    ]);
  });
});

test('a field shares its part alone', () => {
  const [one, two] = [createStore({ open: 0, own: 'a' }), createStore({ open: 0, own: 'b' })];
  const [a, b] = [bound(field(one, 'open')), bound(field(two, 'open'))];
  one.set({ open: 1, own: 'c' });
  meet(a, b);
  expect(two.get()).toEqual({ open: 1, own: 'b' });
});

test('a binding stays in the scope that made it', () => {
  const [a, b] = [device(0), device(0)];
  createScope().run(() => a.store.set(5));
  b.store.set(1);
  createScope().run(() => meet(a, b));
  expect([a.store.get(), b.store.get()]).toEqual([1, 1]);
});

describe('an edit in place', () => {
  const edit = (store, change) => {
    const value = store.get();
    change(value);
    store.set(value);
  };

  test('merges, in initial and in received objects', () => {
    const initial = { at: new Date(0), list: [{ n: 1 }, { n: 2 }] };
    const [a, b] = [device(initial), device(initial)];
    edit(a.store, ({ list }) => {
      list.unshift({ n: 0 });
      list[2].a = true;
    });
    edit(b.store, ({ list, at }) => {
      list[1].b = true;
      at.setTime(5);
    });
    meet(a, b);
    edit(b.store, ({ list }) => (list[0].n = -1));
    meet(a, b);
    const value = { at: new Date(5), list: [{ n: -1 }, { n: 1 }, { n: 2, a: true, b: true }] };
    expect([a.store.get(), b.store.get()]).toEqual([value, value]);
  });

  test("reaches the document from a collection's item", () => {
    const [a, b] = [bound(todos([1])), bound(todos([1]))];
    patch(a.store.item(1), { tags: [] });
    edit(a.store.item(1), ({ tags }) => tags.push('x'));
    meet(a, b);
    expect(b.store.item(1).get().tags).toEqual(['x']);
  });

  test('of an object that was out of the store meanwhile is seen', () => {
    const [a, b] = [device([{ n: 1 }]), device([])];
    const [item] = a.store.get();
    a.store.set([]);
    item.n = 2;
    a.store.set([item]);
    meet(a, b);
    expect(b.store.get()).toEqual([{ n: 2 }]);
  });
});

describe('validate', () => {
  function guarded() {
    const [a, b] = [device({ age: 1, x: 0, y: 0 }), device({ age: 1, x: 0, y: 0 })];
    validate(b.store, z.object({ age: z.number().min(0) }));
    meet(a, b);
    patch(a.store, { age: -1 });
    meet(a, b);
    expect(takeErrors()).toEqual([expect.stringMatching(/refused its Yjs document's value.*age/)]);
    return [a, b];
  }

  test('keeps a bad value out, without undoing it for others or stopping other edits', () => {
    const [a, b] = guarded();
    patch(a.store, { x: 1 });
    patch(b.store, { y: 1 });
    meet(a, b);
    expect(a.store.get()).toEqual({ age: -1, x: 1, y: 1 });
    expect(b.store.get()).toEqual({ age: 1, x: 1, y: 1 });
  });

  test.each([0, 1])('lets device %i put the value right', (index) => {
    const devices = guarded();
    patch(devices[index].store, { age: 5 });
    meet(...devices);
    expect(devices.map(({ store }) => store.get().age)).toEqual([5, 5]);
  });

  test('keeps a refused write out of the document', () => {
    const [, b] = guarded();
    const updates = updatesOf(b.doc);
    expect(() => patch(b.store, { age: -2 })).toThrow('age');
    expect(updates).toEqual([]);
  });
});

test('what an interceptor makes of a remote value is not sent back', () => {
  const [a, b] = [device({ n: 0, m: 0 }), device({ n: 0, m: 0 })];
  intercept(b.store, ({ value }: any, next) => next({ ...value, n: Math.min(value.n, 5) }));
  patch(a.store, { n: 9 });
  meet(a, b);
  patch(b.store, { m: 1 });
  meet(a, b);
  expect([a.store.get(), b.store.get()]).toEqual([
    { n: 9, m: 1 },
    { n: 5, m: 1 },
  ]);
});

test('an interceptor sees a value that nobody has written once, as from a server', () => {
  const first = device({ n: 1 });
  send({ doc: new Y.Doc() }, first);
  const second = device({ n: 0 });
  const seen = [];
  intercept(second.store, ({ value, origin }: any, next) => {
    seen.push(origin);
    next({ n: value.n * 10 });
  });
  meet(first, second);
  expect([first.store.get(), second.store.get(), seen]).toEqual([{ n: 1 }, { n: 10 }, ['server']]);
});

test("undo takes back this device's step alone, everywhere", () => {
  const [a, b] = [bound(todos([1])), bound(todos([1]))];
  const [mine, theirs] = [undoable(a.store), undoable(b.store)];
  a.store.put(todo('a'));
  meet(a, b);
  expect(theirs.canUndo.get()).toBe(false);
  b.store.put(todo('b'));
  meet(a, b);
  mine.undo();
  meet(a, b);
  expect([a.store.keys.get(), b.store.keys.get()]).toEqual([
    [1, 'b'],
    [1, 'b'],
  ]);
  mine.redo();
  meet(a, b);
  expect(b.store.keys.get()).toContain('a');
});

test('a bound store relays between its document and what it is synced with', async () => {
  const [host, far, frame] = [bound(todos([1])), bound(todos([1])), todos([1])];
  const { port1, port2 } = new MessageChannel();
  const syncs = [
    sync(host.store, { name: 'todos', transport: portTransport(port1) }),
    sync(frame, { name: 'todos', transport: portTransport(port2) }),
  ];
  onTestFinished(() => {
    for (const { stop } of syncs) stop();
    port1.close();
  });
  frame.put(todo(2));
  far.store.put(todo(3));
  await vi.waitFor(() => {
    meet(host, far);
    for (const store of [frame, far.store]) expect(store.keys.get().toSorted()).toEqual([1, 2, 3]);
  }, 30_000);
});

describe('persist', () => {
  const initial = { list: [], title: '' };
  const saved = () => ({ k: stored({ list: ['a', 'old'], title: 'Saved' }) });
  const append = ({ store }, item) => field(store, 'list').update((list: any) => [...list, item]);
  function established() {
    const other = device(initial);
    other.store.set({ list: ['a', 'b'], title: 'Shared' });
    return other;
  }
  function visit(storage, isBoundFirst = true) {
    const store = createStore(structuredClone(initial));
    const early = isBoundFirst && bound(store);
    const kept = persist(store, { key: 'k', storage });
    return { ...(early || bound(store)), ...kept };
  }

  describe.each([true, false])('bound first: %s', (isBoundFirst) => {
    test('gives way to the document, keeps edits made while offline, and saves the result', async () => {
      const other = established();
      const storage = memoryStorage(saved());
      const page = visit(storage, isBoundFirst);
      append(page, 'c');
      meet(other, page);
      await page.flush();
      const value = { list: ['a', 'b', 'c'], title: 'Shared' };
      expect([page.store.get(), other.store.get()]).toEqual([value, value]);
      expect(dataOf(storage.texts.get('k'))).toEqual(value);
    });

    test('fills an empty document', () => {
      const page = visit(memoryStorage(saved()), isBoundFirst);
      const late = device(initial);
      meet(late, page);
      expect(late.store.get()).toEqual({ list: ['a', 'old'], title: 'Saved' });
    });
  });

  /** Has a value in its document that nobody wrote, as after `y-indexeddb` has found nothing. */
  function opened(page = device({ list: [], title: 'Idle' })) {
    send({ doc: new Y.Doc() }, page);
    return page;
  }

  test('is not wiped by a device that was merely opened first, in any order', async () => {
    const value = { list: ['a', 'old'], title: 'Saved' };
    for (const steps of orders(['bind', 'load', 'hear', 'arrive'])) {
      const idle = opened();
      const [store, doc] = [createStore(structuredClone(initial)), new Y.Doc()];
      const storage = gatedStorage(saved());
      persist(store, { key: 'k', storage });
      const actions = {
        bind: () => bound(store, doc),
        load: () => storage.open(),
        hear: () => send({ doc: new Y.Doc() }, { doc }),
        arrive: () => send(idle, { doc }),
      };
      for (const step of steps) await actions[step]();
      meet(idle, { doc });
      await storage.open();
      const found = [store.get(), idle.store.get(), dataOf(storage.texts.get('k'))];
      expect(found, steps.join()).toEqual([value, value, value]);
    }
  });

  test('that began the document outlives a newcomer that was opened offline before', () => {
    const newcomer = opened();
    const page = visit(memoryStorage(saved()));
    append(page, 'b');
    patch(newcomer.store, { title: 'Typed' });
    meet(newcomer, page);
    const value = { list: ['a', 'old', 'b'], title: 'Typed' };
    expect([page.store.get(), newcomer.store.get()]).toEqual([value, value]);
  });

  test('gives way to an edit that it had not heard of yet', () => {
    const other = opened();
    const before = { doc: new Y.Doc() };
    send(other, before);
    append(other, 'b');
    const page = visit(memoryStorage(saved()));
    send(before, page);
    meet(other, page);
    const value = { list: ['b'], title: 'Idle' };
    expect([page.store.get(), other.store.get()]).toEqual([value, value]);
  });

  test('saves no value that nobody wrote, which would then pass for a saved one', async () => {
    const other = opened();
    const storage = memoryStorage();
    const page = visit(storage);
    meet(other, page);
    await page.flush();
    expect([page.store.get().title, storage.writes]).toEqual(['Idle', []]);
    append(other, 'a');
    meet(other, page);
    await page.flush();
    expect(dataOf(storage.texts.get('k'))).toEqual({ list: ['a'], title: 'Idle' });
  });

  test('that loads after the document has arrived changes nothing', async () => {
    const other = established();
    const storage = gatedStorage(saved());
    const page = visit(storage);
    send(other, page);
    await storage.open();
    meet(other, page);
    const value = { list: ['a', 'b'], title: 'Shared' };
    expect([page.store.get(), other.store.get()]).toEqual([value, value]);
  });

  test('that loads after a write keeps both, and only the write reaches an older document', async () => {
    // All within one millisecond, where the order is hardest to keep.
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now());
    onTestFinished(() => clock.mockRestore());
    const other = established();
    const storage = gatedStorage(saved());
    const page = visit(storage);
    patch(page.store, { title: 'Typed' });
    await storage.open();
    expect(page.store.get()).toEqual({ list: ['a', 'old'], title: 'Typed' });
    meet(other, page);
    expect(other.store.get()).toEqual(page.store.get());
    expect(page.store.get()).toEqual({ list: ['a', 'b'], title: 'Typed' });
  });
});
