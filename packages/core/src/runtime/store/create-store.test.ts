import { describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { abort } from '../../../test/abort';
import { autorun, computed, createStore, field, fromExternal, readonly, reset } from '../../index';

watchErrors();

describe('the contract', () => {
  test('subscribe calls at once, then synchronously after each change, with the value alone', () => {
    const store = createStore(0);
    const run = vi.fn();
    store.subscribe(run);
    expect(run.mock.calls).toEqual([[0]]);
    store.set(1);
    store.update((value) => value + 10);
    expect(run.mock.calls).toEqual([[0], [1], [11]]);
    expect(run.mock.contexts).toEqual([undefined, undefined, undefined]);
  });

  test('methods work destructured', () => {
    const { get, set, update, subscribe } = createStore(0);
    const values = record({ subscribe });
    set(1);
    update((value) => value + 1);
    expect([get(), values]).toEqual([2, [0, 1, 2]]);
  });

  test('a spread store works with every feature', () => {
    const store = createStore(0);
    const counter = { ...store, increment: () => store.update((value) => value + 1) };
    const doubles = record(computed(() => readonly(counter).get() * 2));
    const values = record(fromExternal(counter));
    counter.increment();
    abort(counter.increment);
    reset(counter);
    expect([values, doubles]).toEqual([
      [0, 1, 0],
      [0, 2, 0],
    ]);
  });

  test.each([
    ['undefined', undefined],
    ['null', null],
    ['a function', () => expect.unreachable()],
    ['a promise', Promise.resolve()],
    ['an error', new Error('a value')],
    ['a store', createStore(0)],
  ])('holds %s as it is', (_kind, value) => {
    expect(createStore(value).get()).toBe(value);
    const store = createStore(0);
    const values = record(computed(store.get));
    store.set(value);
    expect(store.get()).toBe(value);
    expect(values).toHaveLength(2);
    expect(values[1]).toBe(value);
  });

  test('one function can subscribe twice, and leaving twice removes it once', () => {
    const store = createStore(0);
    const run = vi.fn();
    const leave = store.subscribe(run);
    store.subscribe(run);
    leave();
    leave();
    store.set(1);
    expect(run.mock.calls).toEqual([[0], [0], [1]]);
  });

  test('an updater that throws reaches its caller and changes nothing', () => {
    const store = createStore(0);
    expect(() => store.update(() => JSON.parse('{'))).toThrow(SyntaxError);
    expect(store.get()).toBe(0);
  });

  test('writing and subscribing inside an autorun add no dependency', () => {
    const [written, watched, readBySubscriber] = [createStore(0), createStore(0), createStore(0)];
    const effect = vi.fn(() => {
      written.update((value) => value + 1);
      return watched.subscribe(() => readBySubscriber.get());
    });
    autorun(effect);
    for (const store of [written, watched, readBySubscriber]) store.set(5);
    expect(effect).toHaveBeenCalledOnce();
  });
});

describe('equality', () => {
  test('is Object.is', () => {
    const store = createStore(NaN);
    const values = record(store);
    for (const value of [NaN, 0, 0, -0, -0, 'a', 'a', [], []]) store.set(value);
    expect(values).toEqual([NaN, 0, -0, 'a', [], []]);
  });

  test('writing the same function again is no change', () => {
    const store = createStore(Math.abs);
    const values = record(store);
    store.set(Math.abs);
    expect(values).toHaveLength(1);
  });

  test("a store's own equals gets the previous and the next value, and keeps the previous", () => {
    const first = { id: 1 };
    const equals = vi.fn((a, b) => a.id === b.id);
    const store = createStore(first, { equals });
    const values = record(store);
    store.set({ id: 1, extra: true });
    expect(equals.mock.calls).toEqual([[first, { id: 1, extra: true }]]);
    expect(store.get()).toBe(first);
    store.set({ id: 2 });
    expect(values).toEqual([{ id: 1 }, { id: 2 }]);
  });

  test('an equals that always says no makes every write a change', () => {
    const store = createStore(0, { equals: () => false });
    const values = record(store);
    const effect = vi.fn(() => void store.get());
    autorun(effect);
    store.set(0);
    expect(values).toEqual([0, 0]);
    expect(effect).toHaveBeenCalledTimes(2);
  });

  test('an equals that throws reaches the writer and changes nothing', () => {
    const store = createStore({ id: 1 }, { equals: (a, b) => a.id === b.id });
    const values = record(store);
    expect(() => store.set(null)).toThrow(TypeError);
    store.set({ id: 2 });
    expect(values).toEqual([{ id: 1 }, { id: 2 }]);
  });
});

describe('readonly', () => {
  test('follows the store and cannot write', () => {
    const store = createStore(0);
    const view = readonly(store);
    const values = record(view);
    store.set(1);
    expect(Object.keys(view).sort()).toEqual(['get', 'subscribe']);
    expect([view.get(), values]).toEqual([1, [0, 1]]);
  });
});

describe('reset', () => {
  test('writes the initial value back, and nothing when it is there already', () => {
    const initial = { count: 0 };
    const store = createStore(initial);
    const values = record(store);
    reset(store);
    store.set({ count: 1 });
    reset(store);
    reset(store);
    expect(values).toEqual([{ count: 0 }, { count: 1 }, { count: 0 }]);
    expect(store.get()).toBe(initial);
  });

  test('refuses a read-only store and what is no store', () => {
    const view = readonly(createStore(0, { name: 'count' }));
    expect(() => reset(view)).toThrow(/"count" is read-only. Give reset\(\) a writable store/);
    for (const other of [undefined, {}, { subscribe() {}, set() {} }]) {
      expect(() => reset(other)).toThrow(/reset\(\) needs a Crosstore store. Pass/);
    }
  });
});

test('reset refuses a computed store that was given a set, and a field of one', () => {
  const set = vi.fn();
  const store = { ...computed(() => ({ n: 1 }), { name: 'total' }), set };
  expect(() => reset(store)).toThrow('"total" is computed, so it has no initial value');
  expect(() => reset(field(store, 'n'))).toThrow('"total" is computed');
  expect(set).not.toHaveBeenCalled();
});
