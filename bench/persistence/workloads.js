import { collection, createStore, field } from '@crosstore/core';

const rowOf = (id) => ({
  id: 1_000_000 + id,
  title: `Order ${1_000_000 + id}, to be sent by post`,
  isPaid: id % 2 === 0,
  tags: ['new', `batch ${id % 100}`],
  edits: 0,
});
const rowsOf = (count) => Array.from({ length: count }, (_, id) => rowOf(id));

const objectOfRows = {
  create: () => createStore({}),
  fill: (count) => Object.fromEntries(rowsOf(count).map((row) => [`id${row.id}`, row])),
  row: (store) => field(store, `id${rowOf(0).id}`),
};

/** `fill` gives a value of `count` rows, and `row` the store of one row in it. */
export const workloads = {
  'an array of rows': {
    create: () => createStore([]),
    fill: rowsOf,
    row: (store) => field(store, 0),
  },
  'an object of rows': objectOfRows,
  'rows that `pick` filters': {
    ...objectOfRows,
    pick: (rows) => Object.fromEntries(Object.entries(rows).filter(([, row]) => !row.isDraft)),
  },
  'a Map of rows': {
    create: () => createStore(new Map()),
    fill: (count) => new Map(rowsOf(count).map((row) => [row.id, row])),
    row: (store) => field(store, rowOf(0).id),
  },
  'a collection': {
    create: () => collection([], { key: (row) => row.id }),
    fill: rowsOf,
    row: (store) => store.item(rowOf(0).id),
  },
};
