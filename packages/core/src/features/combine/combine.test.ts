import { describe, expect, test, vi } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { combine, computed, createStore, field, intercept, patch, reset } from '../../index';
import { createScope } from '../scope/create-scope';

watchErrors();

function createRange() {
  const start = createStore(0);
  const end = createStore(1);
  return { start, end, range: combine({ start, end }) };
}

test('follows its stores, and a write reaches them as one change', () => {
  const { start, end, range } = createRange();
  const values = record(range);
  start.set(-1);
  range.set({ start: 5, end: 6 });
  range.set({ start: 5, end: 6 });
  expect(values).toEqual([
    { start: 0, end: 1 },
    { start: -1, end: 1 },
    { start: 5, end: 6 },
  ]);
  expect(end.get()).toBe(6);
  reset(range);
  expect(range.get()).toEqual({ start: 0, end: 1 });
});

test('leaves alone the stores whose value is the same object', () => {
  const user = createStore({ name: 'Ada' });
  const users = record(user);
  patch(combine({ user, count: createStore(0) }), { count: 1 });
  expect(users).toHaveLength(1);
});

test('is read-only unless every store is writable', () => {
  const { start } = createRange();
  const both = combine({ start, double: computed(() => start.get() * 2) });
  start.set(2);
  expect([both.get(), both.set]).toEqual([{ start: 2, double: 4 }, undefined]);
});

test('takes an array, and nests', () => {
  const { start, range } = createRange();
  const nested = combine([range, createStore('days')]);
  nested.set([{ start: 2, end: 3 }, 'weeks']);
  expect([start.get(), nested.get()]).toEqual([2, [{ start: 2, end: 3 }, 'weeks']]);
});

test('fields of one store make one write to it', () => {
  const store = createStore({ a: 0, b: { c: 0 } });
  const written = [];
  intercept(store, ({ value }, next) => (written.push(value), next(value)));
  combine({ a: field(store, 'a'), c: field(store, 'b', 'c') }).set({ a: 1, c: 2 });
  expect(written).toEqual([{ a: 1, b: { c: 2 } }]);
});

test('an in-place edit reaches the stores', () => {
  const user = createStore({ name: 'Ada' });
  const count = createStore(0);
  const both = combine({ user, count });
  const names = record(field(user, 'name'));
  const values = record(both);
  both.get().user.name = 'Grace';
  both.set(both.get());
  both.get().count = 1;
  both.set(both.get());
  expect(names).toEqual(['Ada', 'Grace']);
  expect(count.get()).toBe(1);
  expect(new Set(values).size).toBe(3);
});

describe('a write is all or nothing', () => {
  test('when one store refuses it', () => {
    const { end, range } = createRange();
    const values = record(range);
    intercept(end, () => {
      throw new Error('No');
    });
    expect(() => range.set({ start: 5, end: 6 })).toThrow('No');
    expect(values).toEqual([{ start: 0, end: 1 }]);
    expect(range.get()).toBe(values[0]);
  });

  test('when one store drops it, also within another combined store', () => {
    const { end, range } = createRange();
    const nested = combine({ unit: createStore('days'), range });
    intercept(end, () => {});
    nested.set({ unit: 'weeks', range: { start: 5, end: 6 } });
    expect(nested.get()).toEqual({ unit: 'days', range: { start: 0, end: 1 } });
  });

  test('when stores delay it', () => {
    const { start, end, range } = createRange();
    const nested = combine({ unit: createStore('days'), range });
    const values = record(nested);
    const waiting = [];
    for (const store of [start, end]) {
      intercept(store, ({ value }, next) => waiting.push(() => next(value)));
    }
    nested.set({ unit: 'weeks', range: { start: 5, end: 6 } });
    waiting.shift()();
    expect(values).toHaveLength(1);
    waiting.shift()();
    expect(values.slice(1)).toEqual([{ unit: 'weeks', range: { start: 5, end: 6 } }]);
    expect(waiting).toEqual([]);
  });

  test('when a key is missing', () => {
    const { range } = createRange();
    expect(() => range.set({ start: 5 })).toThrow('store "{ start, end }" was given no "end"');
    expect(range.get()).toEqual({ start: 0, end: 1 });
  });
});

test('refuses what is no store', () => {
  expect(() => combine({ a: 1 })).toThrow('combine() needs a Crosstore store');
  expect(() => combine(createStore(0))).toThrow('combine() takes an object of stores');
});

test("works in a scope, over another copy's store with a set of its own", () => {
  const theirs = loadCopy({ index: ['createStore'] }).createStore(0);
  const set = vi.fn(theirs.set);
  const both = combine({ a: { ...theirs, set }, b: createStore(0) });
  const scope = createScope([[both, { a: 1, b: 2 }]]);
  expect(scope.run(both.get)).toEqual({ a: 1, b: 2 });
  expect(both.get()).toEqual({ a: 0, b: 0 });
  expect(set).toHaveBeenCalledOnce();
});
