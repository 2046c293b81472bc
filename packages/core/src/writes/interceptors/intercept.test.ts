import { describe, expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import {
  collection,
  combine,
  computed,
  createStore,
  field,
  intercept,
  patch,
  reset,
  transaction,
} from '../../index';
import { createScope } from '../../features/scope/create-scope';
import { withCause } from '../cause';

watchErrors();

/** Passes every write on, and returns the list of them. */
function spyOn(store) {
  const writes = [];
  intercept(store, (write, next) => {
    writes.push(write);
    next(write.value);
  });
  return writes;
}

const changesOf = (writes) => writes.map(({ previous, value }) => [previous, value]);

describe('on a store', () => {
  test('alters and drops, in the order of adding, until removed', () => {
    const store = createStore(0);
    const values = record(store);
    const remove = intercept(store, ({ value }, next) => next(value * 2));
    intercept(store, ({ value }, next) => value < 10 && next(value + 1));
    store.set(1);
    store.set(5);
    remove();
    remove();
    store.set(5);
    expect(values).toEqual([0, 3, 6]);
  });

  test('sees every route, with the path that it writes', () => {
    const store = createStore({ a: { b: 0 } }, { start: (set) => set({ a: { b: 9 } }) });
    const writes = spyOn(store);
    store.update(() => ({ a: { b: 1 } }));
    field(store, 'a', 'b').set(2);
    patch(field(store, 'a'), { b: 3 });
    combine({ store }).set({ store: { a: { b: 4 } } });
    reset(store);
    record(store);
    expect(writes.map(({ value, path }) => [value.a.b, path.join('.')])).toEqual([
      [1, ''],
      [2, 'a.b'],
      [3, 'a.b'],
      [4, ''],
      [0, ''],
      [9, ''],
    ]);
  });

  test("is told the action and origin, which its own writes don't inherit", () => {
    const [store, log] = [createStore(0), createStore(0)];
    intercept(store, ({ value }, next) => (log.set(value), next(value)));
    const [writes, logged] = [store, log].map(spyOn);
    const action = { name: 'add', args: [1] };
    withCause({ action, origin: 'peer' }, () => store.set(1));
    expect(writes).toEqual([{ value: 1, previous: 0, action, origin: 'peer', path: [] }]);
    expect(logged).toEqual([{ value: 1, previous: 0, path: [] }]);
  });

  test('what it throws goes to the writer, and fails a transaction', () => {
    const [store, other] = [createStore(0), createStore(0)];
    intercept(store, () => {
      throw new Error('No');
    });
    expect(() => transaction(() => (other.set(1), store.set(1)))).toThrow('No');
    expect([store.get(), other.get()]).toEqual([0, 0]);
  });

  test('follows the handle into a scope, where a delayed write lands', () => {
    const store = createStore(0);
    let resume;
    intercept(store, ({ value }, next) => (resume = () => next(value)));
    const scope = createScope();
    scope.run(() => store.set(1));
    expect(scope.run(store.get)).toBe(0);
    resume();
    expect([scope.run(store.get), store.get()]).toEqual([1, 0]);
  });

  test('an in-place edit that is passed on as a copy still reaches the fields', () => {
    const store = createStore({ address: { city: 'London' } });
    const cities = record(field(store, 'address', 'city'));
    intercept(store, ({ value }, next) => next({ ...value }));
    store.get().address.city = 'Oslo';
    store.set(store.get());
    expect(cities).toEqual(['London', 'Oslo']);
  });

  test('is honoured by a copy that never imported it', () => {
    const store = loadCopy({ index: ['createStore'] }).createStore({ n: 0 });
    const { set } = store;
    loadCopy().intercept(field(store, 'n'), ({ value }, next) => next(value + 1));
    intercept(store, ({ value }, next) => next({ n: value.n * 10 }));
    set({ n: 1 });
    expect(store.get()).toEqual({ n: 20 });
  });

  test('one that writes its own store endlessly is stopped, and the store goes on', () => {
    const note = createStore({ text: '', edits: 0 }, { name: 'note' });
    intercept(note, ({ value }, next) => {
      if (value.text === 'loop') note.set({ ...value, edits: value.edits + 1 });
      else if (value.text !== value.text.trim()) patch(note, { text: value.text.trim() });
      else next(value);
    });
    expect(() => patch(note, { text: 'loop' })).toThrow('store "note" is written endlessly');
    patch(note, { text: ' tea ' });
    expect(note.get()).toEqual({ text: 'tea', edits: 0 });
  });

  test('next() with no value is refused, and next(undefined) is a write', () => {
    const user = createStore('Ada', { name: 'user' });
    const stop = intercept(user, (_write, next) => next());
    expect(() => user.set('Grace')).toThrow('store "user" got no value from next()');
    expect(user.get()).toBe('Ada');
    stop();
    intercept(user, (_write, next) => next(undefined));
    user.set('Grace');
    expect(user.get()).toBe(undefined);
  });

  test('refuses what it could never see a write of', () => {
    const double = computed(() => 2, { name: 'double' });
    expect(() => intercept(double, () => {})).toThrow('"double" is read-only');
    expect(() => intercept({ ...double, set() {} }, () => {})).toThrow('"double" is computed');
    expect(() => intercept(createStore(0))).toThrow('was given no interceptor');
  });
});

describe('on a field', () => {
  test('sees each write that changes it, once, through any handle', () => {
    const store = createStore({ user: { age: 1 }, other: 0 });
    const writes = spyOn(field(store, 'user'));
    field(store, 'user', 'age').set(2);
    field(store, 'other').set(1);
    store.set({ user: { age: 3 }, other: 2 });
    expect(writes).toMatchObject([
      { previous: { age: 1 }, value: { age: 2 }, path: ['age'] },
      { previous: { age: 2 }, value: { age: 3 }, path: [] },
    ]);
  });

  test("alters its part of the parent's write, or drops the whole", () => {
    const store = createStore({ age: 1, other: 0 });
    intercept(field(store, 'age'), ({ value }, next) => value >= 0 && next(Math.min(value, 120)));
    store.set({ age: 500, other: 1 });
    store.set({ age: -1, other: 2 });
    expect(store.get()).toEqual({ age: 120, other: 1 });
  });

  test('a delayed write keeps what was written beside it since', () => {
    const store = createStore({ query: '', page: 1 });
    let resume;
    intercept(field(store, 'query'), ({ value }, next) => (resume = () => next(value)));
    field(store, 'query').set('tea');
    field(store, 'page').set(2);
    resume();
    expect(store.get()).toEqual({ query: 'tea', page: 2 });
  });
});

test("on a collection's item, sees and alters the writes of that item", () => {
  const rows = collection([{ id: 1, n: 0 }], { key: (row) => row.id });
  intercept(field(rows.item(2), 'n'), ({ value }, next) => next(Math.min(value, 9)));
  const writes = spyOn(field(rows.item(2), 'n'));
  rows.put({ id: 2, n: 1 });
  rows.put({ id: 1, n: 50 });
  rows.update((all) => all.map((row) => ({ ...row, n: 99 })));
  expect(rows.get().map(({ n }) => n)).toEqual([99, 9]);
  expect(changesOf(writes)).toEqual([
    [undefined, 1],
    [1, 9],
  ]);
});

describe('on a combined store', () => {
  function createRange() {
    const [start, end] = [createStore(0), createStore(1)];
    return { start, end, range: combine({ start, end }) };
  }

  test('sees its own write once and whole, and each write to a part', () => {
    const { start, range } = createRange();
    const [first, second] = [spyOn(range), spyOn(range)];
    range.set({ start: 5, end: 6 });
    start.set(4);
    expect(first.map(({ value }) => value)).toEqual([
      { start: 5, end: 6 },
      { start: 4, end: 6 },
    ]);
    expect(second).toEqual(first);
  });

  test('may answer a write to one part by altering another', () => {
    const { start, range } = createRange();
    intercept(range, ({ value }, next) =>
      next({ ...value, end: Math.max(value.start, value.end) }),
    );
    const writes = spyOn(range);
    const values = record(range);
    start.set(7);
    expect(values.slice(1)).toEqual([{ start: 7, end: 7 }]);
    expect(new Set(writes.map(({ value }) => `${value.start}-${value.end}`))).toEqual(
      new Set(['7-7']),
    );
  });

  test("is not asked about the rest of its parts' stores", () => {
    const store = createStore({ a: 0, b: 0, c: 0 });
    const writes = spyOn(combine({ a: field(store, 'a'), b: field(store, 'b') }));
    patch(store, { c: 1 });
    expect(writes).toEqual([]);
  });
});

test('passing on the previous object changes nothing, and notifies nobody', () => {
  const store = createStore({ a: 1 });
  const rows = collection([{ id: 1 }], { key: (row) => row.id });
  const seen = [record(store), record(rows), record(rows.item(1))];
  for (const guarded of [store, rows]) intercept(guarded, ({ previous }, next) => next(previous));
  store.set({ a: 2 });
  field(store, 'a').set(3);
  rows.put({ id: 2 });
  expect(seen).toEqual([[{ a: 1 }], [[{ id: 1 }]], [{ id: 1 }]]);
  expect(store.get()).toBe(seen[0][0]);
});
