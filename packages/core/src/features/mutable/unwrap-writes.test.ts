import { expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { collection, createStore, field, intercept, mutable, patch, reducers } from '../../index';

watchErrors();

const card = () => ({ id: 1, done: false, tags: ['a'] });
const passOn = ({ value }, next) => next(value);

const WRITES = {
  set: (store, view) => store.set({ ...view, done: true }),
  patch: (store, view) => patch(store, { tags: view.tags, done: true }),
  reducer: (store, view) =>
    reducers(store, { finish: (_, from) => ({ ...from, done: true }) }).finish(view),
};
const STORES = {
  store: () => createStore(card()),
  field: () => field(createStore({ card: card() }), 'card'),
  item: () => collection([card()], { key: ({ id }) => id }).item(1),
  "another copy's item": () =>
    loadCopy({ index: ['collection'] })
      .collection([card()], { key: ({ id }) => id })
      .item(1),
};
const cases = Object.keys(STORES).flatMap((store) =>
  Object.keys(WRITES).flatMap((write) => [false, true].map((guarded) => [store, write, guarded])),
);

test.each(cases)('%s takes data for a view, by %s (guarded: %s)', (kind, write, guarded) => {
  const store = STORES[kind]();
  const view = mutable(store);
  if (guarded) intercept(store, passOn);
  const values = record(store);
  WRITES[write](store, view);
  view.tags.push('b');
  expect(structuredClone(values)).toEqual([
    card(),
    { id: 1, done: true, tags: ['a'] },
    { id: 1, done: true, tags: ['a', 'b'] },
  ]);
  expect(values[1].tags).toBe(values[0].tags);
});

test('a list of views is stored as the items that they show', () => {
  const rows = collection([card(), { ...card(), id: 2 }], { key: ({ id }) => id });
  const second = rows.item(2).get();
  const view = mutable(rows);
  const kept = view[1];
  rows.set(view.filter(({ id }) => id === 2));
  expect(rows.get()[0]).toBe(second);
  kept.done = true;
  expect(structuredClone(rows.get())).toEqual([{ ...second, done: true }]);
});

test('a view is found in a Map or a Set, each time that it is written', () => {
  const store = createStore({ tags: ['a'] });
  const { tags } = mutable(store);
  const extra = { map: new Map([[1, tags]]), set: new Set([tags]) };
  for (const key of ['first', 'second']) {
    patch(store, { [key]: extra });
    expect(structuredClone(store.get()[key])).toEqual({
      map: new Map([[1, ['a']]]),
      set: new Set([['a']]),
    });
  }
});

test('a value with no view in it is stored as it is, however deep, and cyclic too', () => {
  const store = createStore({});
  mutable(store);
  const last = { next: {} };
  let ring = last;
  for (let count = 0; count < 20_000; count++) ring = { next: ring };
  last.next = ring;
  store.set(ring);
  expect(store.get()).toBe(ring);
});
