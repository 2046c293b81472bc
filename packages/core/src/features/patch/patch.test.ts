import { expect, test, vi } from 'vitest';
import { gatedStorage, stored, visit } from '../../../test/storages';
import { record } from '../../../test/record';
import { autorun, createStore, field, patch, readonly } from '../../index';

test('merges one level deep, as one write', () => {
  const store = createStore({ a: 1, b: { c: 1, d: 1 }, e: 1 });
  const values = record(store);
  patch(store, { a: 2, b: { c: 2 } });
  patch(store, ({ a }) => ({ a: a + 1 }));
  expect(values).toEqual([
    { a: 1, b: { c: 1, d: 1 }, e: 1 },
    { a: 2, b: { c: 2 }, e: 1 },
    { a: 3, b: { c: 2 }, e: 1 },
  ]);
});

test('writes nothing when nothing changed', () => {
  const store = createStore({ n: NaN, list: [] });
  const values = record(store);
  patch(store, { n: NaN, list: store.get().list });
  patch(store, (value) => value);
  patch(store, {});
  expect(values).toHaveLength(1);
});

test('keeps the prototype and getters, and takes keys as data', () => {
  class Box {
    width = 1;
    get area() {
      return this.width ** 2;
    }
  }
  const store = createStore(new Box());
  patch(store, JSON.parse('{ "width": 3, "__proto__": { "polluted": true } }'));
  expect(store.get().area).toBe(9);
  expect(store.get().polluted).toBeUndefined();
});

test('works on a field, and through a set of its own', () => {
  const store = createStore({ user: { name: 'Ada', age: 36 } });
  const set = vi.fn(store.set);
  patch(field({ ...store, set }, 'user'), { age: 37 });
  expect(set.mock.calls).toEqual([[{ user: { name: 'Ada', age: 37 } }]]);
});

test('is no dependency of an autorun', () => {
  const store = createStore({ runs: 0 });
  autorun(() => patch(store, ({ runs }) => ({ runs: runs + 1 })));
  expect(store.get()).toEqual({ runs: 1 });
});

test('refuses what it cannot merge', () => {
  for (const value of [1, null, [], new Map()]) {
    const store = createStore(value, { name: 'odd' });
    expect(() => patch(store, { a: 1 })).toThrow('store "odd" holds no object');
    expect(store.get()).toBe(value);
  }
  const store = createStore({ a: 1 }, { name: 'ok' });
  expect(() => patch(store, async () => ({ a: 2 }))).toThrow('"ok" was patched with no object');
  expect(() => patch(readonly(store), { a: 2 })).toThrow('"ok" is read-only');
  expect(store.get()).toEqual({ a: 1 });
});

test('runs a setter on the copy, and refuses a key that has only a getter', () => {
  const first = Object.freeze({
    cents: 100,
    set euros(value) {
      this.cents = value * 100;
    },
    get isFree() {
      return !this.cents;
    },
  });
  const store = createStore(first, { name: 'price' });
  patch(store, { euros: 2 });
  expect(() => patch(store, { cents: 0, isFree: true })).toThrow(
    'isFree, because it has only a getter',
  );
  expect([first.cents, store.get().cents]).toEqual([100, 200]);
});

test('a function that is given while a storage loads runs again on the loaded value', async () => {
  const storage = gatedStorage({ k: stored({ count: 41, step: 2 }) });
  const { store, stop } = visit({ count: 0, step: 1 }, storage);
  patch(store, ({ count }) => ({ count: count + 1 }));
  await storage.open();
  expect(store.get()).toEqual({ count: 42, step: 2 });
  stop();
});
