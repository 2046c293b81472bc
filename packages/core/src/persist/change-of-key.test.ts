// One store that is kept under one key after another, as when the account changes.

import { describe, expect, test } from 'vitest';
import { loadCopy } from '../../test/copies';
import { watchErrors } from '../../test/errors';
import { dataOf, gatedStorage, idle, memoryStorage, stored, visit } from '../../test/storages';
import { autorun, batch, collection, combine, createStore, reset, transaction } from '../index';
import { persist } from './index';

watchErrors();

const shapes = {
  'a string': { of: (text) => text, create: () => createStore('') },
  'an object': { of: (text) => ({ text }), create: () => createStore({ text: '' }) },
  'a collection': {
    of: (id) => [{ id }],
    create: () => collection<any>([], { key: ({ id }) => id }),
  },
  'a combined store': {
    of: (text) => ({ text }),
    create: () => combine({ text: createStore('') }),
  },
};

const wrappers = {
  'as it is': (job) => job(),
  'in a batch': batch,
  'in a transaction': transaction,
};

describe.each(Object.entries(shapes))('%s', (_, { of, create }: any) => {
  describe.each([memoryStorage, gatedStorage])('on a %o', (createStorage) => {
    test.each(
      Object.keys(wrappers).flatMap((how) => [
        [how, true, 'bob'],
        [how, false, 'bob'],
        [how, true, 'ada'],
      ]) as [string, boolean, string][],
    )('stop %s, with a reset: %s, then the key %s', async (how, resets, key) => {
      const storage: any = createStorage({ ada: stored(of('Ada')), bob: stored(of('Bob')) });
      const settle = storage.open ?? idle;
      const store = create();
      const first = persist(store, { key: 'ada', storage, debounce: 60_000 });
      await settle();
      store.set(of('Ada, edited'));
      wrappers[how](() => {
        first.stop();
        if (resets) reset(store);
        persist(store, { key, storage });
      });
      await settle();
      expect(store.get()).toEqual(of(key === 'bob' ? 'Bob' : 'Ada, edited'));
      expect(Object.fromEntries(storage.texts)).toEqual({
        ada: stored(of('Ada, edited')),
        bob: stored(of('Bob')),
      });
    });
  });
});

test('an autorun can follow the account, with any copy of the library', async () => {
  const copies = { ada: { persist }, bob: loadCopy<any>({ 'persist/index': ['persist'] }) };
  const storage = memoryStorage({ ada: stored(['tea']), bob: stored(['milk']) });
  const account = createStore('ada');
  const cart = createStore<string[]>([]);
  const end = autorun(() => {
    const saved = copies[account.get()].persist(cart, { key: account.get(), storage });
    return () => {
      saved.stop();
      reset(cart);
    };
  });
  cart.set(['tea', 'cake']);
  account.set('bob');
  expect(cart.get()).toEqual(['milk']);
  account.set('ada');
  expect(cart.get()).toEqual(['tea', 'cake']);
  end();
  await idle();
  expect(Object.fromEntries(storage.texts)).toEqual({
    ada: stored(['tea', 'cake']),
    bob: stored(['milk']),
  });
});

test('a write that was made after the stop, or could not be saved, still wins', async () => {
  const storage = memoryStorage({ k: stored({ a: 1, b: 1 }) });
  const full = { ...storage, setItem: () => Promise.reject(new Error('quota')) };
  const { store, flush, stop } = visit({ a: 0, b: 0 }, full, { onError() {} });
  store.set({ a: 2, b: 1 });
  await expect(flush()).rejects.toThrow('full');
  stop();
  store.set({ a: 2, b: 2 });
  await persist(store, { key: 'k', storage }).flush();
  expect(dataOf(storage.getItem('k'))).toEqual({ a: 2, b: 2 });
});

test('a stop in a failed transaction saves nothing of it', async () => {
  const storage = memoryStorage();
  const { store, stop } = visit(0, storage, { debounce: 60_000 });
  store.set(1);
  const fail = () => {
    store.set(2);
    stop();
    throw new Error('no');
  };
  expect(() => transaction(fail)).toThrow('no');
  await idle();
  expect(storage.getItem('k')).toEqual(stored(1));
});

test('a write that follows a clear in one batch is saved', async () => {
  const storage = memoryStorage({ k: stored(1) });
  const { store, clear } = visit(0, storage);
  batch(() => {
    void clear();
    store.set(2);
  });
  await idle();
  expect(storage.getItem('k')).toEqual(stored(2));
});

test('a write made between two keys is laid over the next, and one made before is not', () => {
  const storage = memoryStorage({ bob: stored({ before: 'Bob', between: 'Bob' }) });
  const store = createStore({ before: '', between: '' });
  const first = persist(store, { key: 'ada', storage });
  store.set({ before: 'Ada', between: '' });
  first.stop();
  store.set({ before: 'Ada', between: 'page' });
  persist(store, { key: 'bob', storage });
  expect(store.get()).toEqual({ before: 'Bob', between: 'page' });
});

describe('a flush to an empty key', () => {
  test('saves what was loaded from another, so that the old one can be cleared', async () => {
    const [from, to] = [memoryStorage({ k: stored({ a: 7 }) }), gatedStorage()];
    const old = visit({ a: 0 }, from);
    old.stop();
    const moved = persist(old.store, { key: 'k', storage: to }).flush();
    await to.open();
    await moved;
    await old.clear();
    expect([from.texts.size, dataOf(to.texts.get('k'))]).toEqual([0, { a: 7 }]);
  });

  test('saves nothing after a reset or a clear, nor for a part that was not loaded', async () => {
    const storage = memoryStorage({ k: stored({ a: 7 }) });
    const old = visit({ a: 0, b: 0 }, storage, { pick: ['a'] });
    await persist(old.store, { key: 'part', storage, pick: ['b'] }).flush();
    const cleared = persist(old.store, { key: 'cleared', storage });
    await cleared.clear();
    await cleared.flush();

    const other = visit({ a: 0 }, storage);
    other.stop();
    reset(other.store);
    await persist(other.store, { key: 'next', storage }).flush();
    expect(storage.writes).toEqual([]);
  });
});
