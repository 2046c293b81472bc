import { expect, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { logger } from '../../devtools/index';
import { amongRendered } from '../../runtime/graph/rendered';
import { batch, collection, intercept, transaction } from '../../index';
import { createScope } from '../scope/create-scope';

watchErrors();

const rowsOf = (...ids) =>
  collection(
    ids.map((id) => ({ id })),
    { key: (row) => row.id },
  );

test('each scope has its own items and subscribers', () => {
  const rows = rowsOf(1);
  const second = rows.item(2);
  const scope = createScope();
  const [outside, inside] = [record(second), scope.run(() => record(second))];
  const sizes = scope.run(() => record(rows.size));
  scope.run(() => second.set({ id: 2 }));
  rows.remove(1);
  expect([outside, inside, sizes]).toEqual([[undefined], [undefined, { id: 2 }], [1, 2]]);
  expect([rows.keys.get(), scope.run(rows.keys.get)]).toEqual([[], [1, 2]]);
});

test('a scope starts from a copy of the initial items, or from its seeds', () => {
  const rows = rowsOf(1);
  createScope().run(() => (rows.item(1).get().edited = true));
  expect(rows.get()).toEqual([{ id: 1 }]);
  const seeded = createScope([
    [rows.item(8), { id: 8 }],
    [rows, [{ id: 7 }]],
  ]);
  expect(seeded.run(rows.keys.get)).toEqual([7, 8]);
});

test('a failed transaction restores a scope that it used for the first time', () => {
  const rows = rowsOf(1, 2);
  const scope = createScope();
  const write = () => [scope.run(() => rows.remove(1)), JSON.parse('{')];
  expect(() => transaction(write)).toThrow(SyntaxError);
  expect(scope.run(rows.keys.get)).toEqual([1, 2]);
});

test('among the rendered values, the items are the initial ones', () => {
  const rows = rowsOf(1);
  record(rows.item(1));
  rows.remove(1);
  expect(amongRendered(() => [rows.item(1).get(), rows.size.get()])).toEqual([{ id: 1 }, 1]);
});

test('an interceptor sees the writes to items as arrays, and may drop them', () => {
  const rows = rowsOf(1);
  const seen = [];
  intercept(rows, ({ value }, next) => {
    seen.push(value.map((row) => row.id).join());
    if (value.length) next(value);
  });
  rows.put({ id: 2 });
  rows.item(1).set(undefined);
  rows.remove(9);
  rows.remove(2);
  expect([seen, rows.keys.get()]).toEqual([['1,2', '2', ''], [2]]);
});

test('the writes to items are one change for each batch, and none if they cancel out', () => {
  const rows = collection([{ id: 1 }], { key: ({ id }) => id });
  const seen: unknown[] = [];
  logger(rows, { console: { log: (_title, details) => seen.push(details) } });
  batch(() => [rows.put({ id: 2 }), rows.remove(1)]);
  batch(() => [rows.put({ id: 3 }), rows.remove(3)]);
  expect(seen).toEqual([{ previous: [{ id: 1 }], value: [{ id: 2 }] }]);
});
