import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { abort } from '../../../test/abort';
import { loadCopy } from '../../../test/copies';
import { bound } from '../../../test/devices';
import { Network } from '../../../test/network';
import { record } from '../../../test/record';
import { memoryStorage } from '../../../test/storages';
import {
  collection,
  combine,
  createScope,
  createStore,
  field,
  intercept,
  lens,
  mutable,
  patch,
  readonly,
  reducers,
  reset,
  undoable,
  validate,
} from '../../index';
import { logger } from '../../devtools/index';
import { persist } from '../../persist/index';

function price() {
  const cents = createStore(250, { name: 'price' });
  const euros = lens(cents, { get: (value) => value / 100, set: (view) => Math.round(view * 100) });
  return { cents, euros };
}

function person() {
  const user = createStore({ name: 'Ada Byron', age: 36 }, { name: 'user' });
  const parts = lens(user, {
    get: ({ name }) => ({ first: name.split(' ')[0], last: name.split(' ')[1] }),
    set: ({ first, last }, value) => ({ ...value, name: `${first} ${last}` }),
  });
  return { user, parts };
}

test('follows its store, and writes to it', () => {
  const { cents, euros } = price();
  const values = record(euros);
  cents.set(300);
  euros.update((value) => value + 1.004);
  expect([cents.get(), values]).toEqual([400, [2.5, 3, 4]]);
});

test('writing what it shows leaves the store alone, though a round trip would change it', () => {
  const exact = createStore(1.26);
  lens(exact, { get: Math.round, set: (view) => view }).set(1);
  expect(exact.get()).toBe(1.26);
});

test('a set that returns the value that it was given writes nothing', () => {
  const store = createStore({ n: 1 });
  const values = record(store);
  lens(store, { get: ({ n }) => n, set: (_, value) => value }).set(2);
  expect(values).toHaveLength(1);
});

test('a write repairs a lens whose get throws', () => {
  const text = createStore('{');
  const json = lens(text, { get: (value) => JSON.parse(value), set: (v) => JSON.stringify(v) });
  expect(json.get).toThrow(SyntaxError);
  json.set([1]);
  expect(json.get()).toEqual([1]);
});

test.each([
  ['field', (parts) => field(parts, 'last').set('King')],
  ['patch', (parts) => patch(parts, { last: 'King' })],
  ['mutable', (parts) => (mutable(parts).last = 'King')],
  ['reducers', (parts) => reducers(parts, { wed: (name) => ({ ...name, last: 'King' }) }).wed()],
  ['an edit in place', (parts) => parts.update((name) => ((name.last = 'King'), name))],
  ['a field of another copy', (parts) => loadCopy().field(parts, 'last').set('King')],
])('takes a write through %s', (_, write) => {
  const { user, parts } = person();
  const names = record(field(user, 'name'));
  const lasts = record(field(parts, 'last'));
  write(parts);
  expect(user.get()).toEqual({ name: 'Ada King', age: 36 });
  expect([names, lasts]).toEqual([
    ['Ada Byron', 'Ada King'],
    ['Byron', 'King'],
  ]);
});

test("an edit in place of a part of the store's own value notifies", () => {
  const store = createStore({ tags: ['a'] });
  const tags = lens(store, { get: (value) => value.tags, set: (view) => ({ tags: view }) });
  const run = vi.fn();
  tags.subscribe(run);
  tags.update((view) => (view.push('b'), view));
  expect(run).toHaveBeenCalledTimes(2);
});

test('reset puts back only what the lens shows', () => {
  const { user, parts } = person();
  user.set({ name: 'Grace Hopper', age: 85 });
  reset(parts);
  expect(user.get()).toEqual({ name: 'Ada Byron', age: 85 });
});

test('works over an item and over another lens, in a scope, and in a transaction', () => {
  const rows = collection([{ id: 1, cents: 100 }], { key: (row) => row.id });
  const euros = lens(field(rows.item(1), 'cents'), { get: (c) => c / 100, set: (e) => e * 100 });
  const text = lens(euros, { get: String, set: Number });
  const scope = createScope([[text, '7']]);
  abort(() => text.set('9'));
  expect([rows.get()[0].cents, scope.run(rows.get)[0].cents]).toEqual([100, 700]);
});

test("its writes are steps in the store's history", () => {
  const { user, parts } = person();
  const history = undoable(user);
  patch(parts, { last: 'King' });
  history.undo();
  expect(parts.get().last).toBe('Byron');
});

describe('guards', () => {
  test('an interceptor sees each write once, as the lens would show it, by any route', () => {
    const { cents, euros } = price();
    const seen = [];
    intercept(euros, ({ value }, next) => (seen.push(value), next(Math.min(value, 10))));
    euros.set(11);
    expect(cents.get()).toBe(1000);
    cents.set(500);
    expect(seen).toEqual([11, 5]);
  });

  test('an interceptor is not shown a write that changes nothing in the view', () => {
    const { user, parts } = person();
    const interceptor = vi.fn();
    intercept(parts, interceptor);
    patch(user, { age: 37 });
    expect([user.get().age, interceptor.mock.calls]).toEqual([37, []]);
  });

  test('over a combined store, an interceptor sees one write', () => {
    const [from, to] = [createStore(1), createStore(3)];
    const start = lens(combine({ from, to }), {
      get: (range) => range.from,
      set: (view, range) => ({ from: view, to: view + range.to - range.from }),
    });
    intercept(start, ({ value }, next) => next(value + 1));
    start.set(10);
    expect([from.get(), to.get()]).toEqual([11, 13]);
  });

  test('validate refuses a write to the lens or to its store', () => {
    const { cents, euros } = price();
    validate(euros, z.number().max(10));
    expect(() => euros.set(11)).toThrow('"price" refused a write');
    expect(() => cents.set(1100)).toThrow('"price" refused a write');
    expect(cents.get()).toBe(250);
  });
});

test('refuses a read-only store, and missing functions', () => {
  const { cents } = price();
  expect(() => lens(readonly(cents), { get: String, set: Number })).toThrow('is read-only');
  expect(() => lens(cents, { get: String })).toThrow('Write lens(store, { get, set })');
  expect(() => lens(cents)).toThrow('Write lens(store, { get, set })');
});

test.each([
  ['persist', (store) => persist(store, { key: 'k', storage: memoryStorage() })],
  ['sync', (store) => new Network().join(store)],
  ['bindYjs', bound],
  ['undoable', undoable],
])('%s refuses a lens, and a view of one', (name, start) => {
  const { user, parts } = person();
  for (const store of [parts, field(parts, 'last'), combine({ user, parts })]) {
    expect(() => start(store)).toThrow(`"user" is a lens. Give ${name}() the store behind it.`);
  }
});

test('the logger follows a lens', () => {
  const { cents, euros } = price();
  const log = vi.fn();
  logger(euros, { console: { log } });
  cents.set(300);
  expect(log).toHaveBeenCalledExactlyOnceWith('price/set', { previous: 2.5, value: 3 });
});

const key = (row) => row.id;
const tagsOf = (store) =>
  lens<any, string[]>(store, { get: ({ tags }) => tags, set: (tags, note) => ({ ...note, tags }) });
const boxed = (store) => lens<any, any>(store, { get: (all) => ({ all }), set: ({ all }) => all });

test.each([
  ['a field of a lens', (rows) => field(boxed(rows), 'all'), (all) => all[0].note.tags],
  ['a lens of a lens', (rows) => boxed(boxed(rows)), ({ all }) => all.all[0].note.tags],
  ["a lens of an item's field", (rows) => tagsOf(field(rows.item(1), 'note')), (tags) => tags],
])(
  'an edit in place through %s reaches the readers, undo and peers of a collection',
  (_, viewOf, tagsIn) => {
    const network = new Network();
    const [a, b] = network.meet(() => collection([{ id: 1, note: { tags: ['a'] } }], { key }));
    const history = undoable(a.store);
    const seen = record(field(a.store.item(1), 'note', 'tags', 'length'));
    viewOf(a.store).update((view) => (tagsIn(view).push('b'), view));
    network.settle();
    expect([seen, b.store.get()[0].note.tags]).toEqual([
      [1, 2],
      ['a', 'b'],
    ]);
    history.undo();
    expect(a.store.get()[0].note.tags).toEqual(['a']);
  },
);
