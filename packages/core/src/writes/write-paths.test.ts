import { expect, test } from 'vitest';
import { record } from '../../test/record';
import { collection, combine, createStore, field, lens, undoable } from '../index';

const row = () => ({ id: 1, address: { city: 'Oslo' } });
const rowLens = (store) =>
  lens<any, any>(store, { get: (all) => all.row, set: (row) => ({ row }) });

test.each<[string, () => any, (store: any) => any, (value: any) => any]>([
  ['a field', () => createStore({ row: row() }), (store) => field(store, 'row'), (row) => row],
  ['a lens', () => createStore({ row: row() }), rowLens, (row) => row],
  ['a combined store', () => createStore(row()), (row) => combine({ row }), (all) => all.row],
  [
    'an item',
    () => collection([row()], { key: ({ id }) => id }),
    (rows) => rows.item(1),
    (row) => row,
  ],
])(
  'an edit in place through %s is one change of the store behind it',
  (_, create, viewOf, rowIn) => {
    const store = create();
    const view = viewOf(store);
    const history = undoable(store);
    const values = record(store);

    view.update((value) => ((rowIn(value).address.city = 'Bergen'), value));
    expect(values).toHaveLength(2);
    history.undo();
    expect([rowIn(view.get()), history.canUndo.get()]).toEqual([row(), false]);
  },
);

test('an edit in place of a combined store leaves alone what it cannot have reached', () => {
  const form = createStore({ row: row(), other: {} });
  const count = createStore(0);
  const all = combine({ inner: combine({ row: field(form, 'row'), count }) });
  const [counts, others] = [record(count), record(field(form, 'other'))];

  all.update((value) => ((value.inner.row.address.city = 'Bergen'), value));
  expect([counts.length, others.length]).toEqual([1, 1]);
});

test('a lens that gives a store its own object back tells its readers, whatever its equals says', () => {
  const store = createStore(row(), { equals: Object.is });
  const address = lens(store, { get: (value) => value.address, set: (_, value) => value });
  const cities = record(field(store, 'address', 'city'));

  address.update((value) => ((value.city = 'Bergen'), value));
  expect(cities).toEqual(['Oslo', 'Bergen']);
});
