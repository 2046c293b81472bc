import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { loadCopy } from '../../test/copies';
import { watchErrors } from '../../test/errors';
import { dataOf, gatedStorage, idle, memoryStorage, stored, visit } from '../../test/storages';
import { registerClass } from '../codec/index';
import { collection, createScope, createStore, field, patch, reset, validate } from '../index';
import { indexedDbStorage } from './indexeddb/index';
import { persist } from './index';

const errors = watchErrors();
const byId = { key: (item: any) => item.id };

describe('a burst of writes is serialised once', () => {
  class Counted {}
  const encode = vi.fn(() => 0);
  registerClass('Counted', Counted, { encode, decode: () => new Counted() });

  test('on the items of a collection', async () => {
    encode.mockClear();
    const storage = memoryStorage();
    const rows = collection<any>([{ id: 0, counted: new Counted() }], byId);
    persist(rows, { key: 'k', storage });
    for (let id = 1; id < 1000; id++) rows.put({ id });
    await idle();
    expect([encode.mock.calls.length, storage.writes]).toEqual([1, ['k']]);
    expect(dataOf(storage.getItem('k'))).toHaveLength(1000);
  });

  test('and so are all the writes that a slow save keeps waiting', async () => {
    encode.mockClear();
    const storage = gatedStorage();
    const { store } = visit({ count: 0, counted: new Counted() }, storage);
    patch(store, { count: 1 });
    await storage.open('set');
    for (let count = 2; count <= 50; count++) {
      patch(store, { count });
      await idle();
    }
    await storage.open();
    expect([encode.mock.calls.length, storage.writes]).toEqual([2, ['k', 'k']]);
    expect(dataOf(storage.texts.get('k'))).toMatchObject({ count: 50 });
  });
});

describe.each([
  ['synchronous', memoryStorage],
  ['asynchronous', gatedStorage],
])('two stores on one key of a %s storage', (_, createStorage) => {
  test('agree, across copies of the library, with one save for each change', async () => {
    const storage: any = createStorage();
    const settle = () => (storage.open ?? idle)();
    const copy = loadCopy<any>({ index: ['createStore'], 'persist/index': ['persist'] });
    const first = visit({ a: 0, b: 0 }, storage).store;
    const second = copy.createStore({ a: 0, b: 0 });
    copy.persist(second, { key: 'k', storage });
    const values = () => [first.get(), second.get(), dataOf(storage.texts.get('k'))];

    patch(first, { a: 1 });
    await settle();
    expect([values(), storage.writes]).toEqual([Array(3).fill({ a: 1, b: 0 }), ['k']]);

    patch(first, { a: 2 });
    patch(second, { b: 2 });
    await settle();
    expect(values()).toEqual(Array(3).fill({ a: 2, b: 2 }));

    patch(first, { a: 3 });
    patch(second, { a: 4 });
    await settle();
    expect(values()).toEqual(Array(3).fill({ a: 4, b: 2 }));
  });
});

test('an edit in place is saved, also below a picked key', async () => {
  const storage = memoryStorage();
  const { store } = visit({ address: { city: '' }, token: '' }, storage, { pick: ['address'] });
  for (const city of ['Oslo', 'Lima']) {
    store.update((value) => ((value.address.city = city), value));
    await idle();
    expect(storage.getItem('k')).toEqual(stored({ address: { city } }));
  }
});

test('a field is saved when its part changes, by any route', async () => {
  const storage = memoryStorage();
  const app = createStore({ theme: 'light', clicks: 0 });
  persist(field(app, 'theme'), { key: 'k', storage });
  patch(app, { clicks: 1 });
  await idle();
  patch(app, { theme: 'dark' });
  await idle();
  expect([storage.writes, storage.getItem('k')]).toEqual([['k'], stored('dark')]);
});

test('an initial item that was removed from a collection stays removed', async () => {
  const storage = memoryStorage();
  const open = () => {
    const rows = collection([{ id: 1 }, { id: 2 }], byId);
    persist(rows, { key: 'k', storage });
    return rows;
  };
  open().remove(1);
  await idle();
  expect(open().get()).toEqual([{ id: 2 }]);
});

test('stored items with one key are refused, and kept', () => {
  const text = stored([{ id: 1 }, { id: 1 }]);
  const storage = memoryStorage({ k: text });
  const rows = collection([], byId);
  persist(rows, { key: 'k', storage });
  expect([rows.get(), storage.getItem('k.backup')]).toEqual([[], text]);
  expect(errors()).toEqual([expect.stringContaining('a key of its own')]);
});

test('a stored value that validate refuses stays out of the store, and is kept', () => {
  const storage = memoryStorage({ k: stored(-1) });
  const count = createStore(0);
  validate(count, z.number().min(0));
  persist(count, { key: 'k', storage });
  expect([count.get(), storage.getItem('k.backup')]).toEqual([0, stored(-1)]);
  expect(errors()).toEqual([expect.stringContaining('could not load "k"')]);
});

test('reset goes back to the initial value, not the loaded one, and is saved', async () => {
  const storage = memoryStorage({ k: stored({ n: 5 }) });
  reset(visit({ n: 0 }, storage).store);
  await idle();
  expect(storage.getItem('k')).toEqual(stored({ n: 0 }));
});

test('it stays in the scope that made it', async () => {
  const storage = gatedStorage({ k: stored(5) });
  const [count, scope] = [createStore(0), createScope()];
  scope.run(() => persist(count, { key: 'k', storage }));
  await storage.open();
  expect([count.get(), scope.run(count.get)]).toEqual([0, 5]);
  count.set(1);
  await storage.open();
  expect(storage.writes).toEqual([]);
  scope.run(() => count.set(6));
  await storage.open();
  expect(storage.texts.get('k')).toEqual(stored(6));
});

test('indexedDbStorage does nothing on a server, and refuses a name that is no text', async () => {
  const { store, status, flush } = visit(0, indexedDbStorage());
  store.set(1);
  await flush();
  expect([status.get(), visit(0, indexedDbStorage()).store.get()]).toEqual(['ready', 0]);
  expect(() => indexedDbStorage({ name: 'app' } as any)).toThrow("a database's name");
});

test('a key that pick leaves out of some values only is not taken for removed', async () => {
  const storage = memoryStorage();
  const pick = (form) => (form.remember ? form : { remember: false });
  const open = () => visit({ remember: true, email: '' }, storage, { pick });
  const [first, second] = [open(), open()];
  first.store.set({ remember: false, email: 'ada@example.com' });
  await first.flush();
  expect(storage.getItem('k')).toEqual(stored({ remember: false }));
  expect(second.store.get()).toEqual({ remember: false, email: '' });
  expect(open().store.get()).toEqual({ remember: false, email: '' });
});

test('a chosen option is one of the options again after a reload', async () => {
  const storage = memoryStorage();
  const open = () => {
    const options = [{ id: 1 }, { id: 2 }];
    return visit({ options, chosen: options[0] }, storage);
  };
  const { store, flush } = open();
  patch(store, { chosen: store.get().options[1] });
  await flush();
  const { options, chosen } = open().store.get();
  expect(chosen).toBe(options[1]);
});
