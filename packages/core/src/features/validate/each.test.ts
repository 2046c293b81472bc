import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { loadCopy } from '../../../test/copies';
import { Network } from '../../../test/network';
import {
  collection,
  combine,
  createScope,
  createStore,
  field,
  intercept,
  mutable,
  patch,
  undoable,
  validate,
} from '../../index';

const row = (id, count = 1) => ({ id, count });
const counts = (rows) => rows.get().map(({ count }) => count);

function setUp(create = collection) {
  const rows = create([row(1), row(2), row(3)], { key: ({ id }) => id, name: 'rows' });
  const checked = [];
  const schema = z.object({
    id: z.number().refine((id) => checked.push(id)),
    count: z.number().min(0),
  });
  return { rows, checked, guard: (options) => validate(rows, schema, { each: true, ...options }) };
}

const routes = {
  put: (rows, count) => rows.put(row(2, count)),
  patch: (rows, count) => patch(rows.item(2), { count }),
  'a field of the array': (rows, count) => field(rows, 1, 'count').set(count),
  mutable: (rows, count) => (mutable(rows)[1].count = count),
  'a whole array': (rows, count) => rows.update(([a, , c]) => [a, row(2, count), c]),
  'a combined store': (rows, count) => combine([rows.item(2)]).set([row(2, count)]),
};

describe.each([
  ['a collection', collection],
  ['a collection of another copy', loadCopy().collection],
])('%s', (_, create) => {
  test.each(Object.entries(routes))('checks only the item that changes through %s', (_, write) => {
    const { rows, checked, guard } = setUp(create);
    guard();
    write(rows, 5);
    expect(checked).toEqual([2]);
    expect(() => write(rows, -1)).toThrow('"rows" refused a write to the item 2. Correct count: ');
    expect(counts(rows)).toEqual([1, 5, 1]);
  });

  test('checks a new item, and nothing for a removal or a new order', () => {
    const { rows, checked, guard } = setUp(create);
    guard();
    rows.put(row(4));
    rows.remove(1);
    rows.update((items) => [...items].reverse());
    expect([checked, rows.keys.get()]).toEqual([[4], [4, 3, 2]]);
  });

  test('checks what was edited in place', () => {
    const { rows, checked, guard } = setUp(create);
    guard();
    rows.item(2).update((item) => ((item.count = 2), item));
    expect(checked).toEqual([2]);
    expect(() => rows.update((items) => ((items[2].count = -1), items))).toThrow('the item 3');
  });

  test('checks what an earlier interceptor passes on', () => {
    const { rows, guard } = setUp(create);
    intercept(rows, ({ value }, next) =>
      next(
        value.map((item) =>
          item.count === -1 ? row(item.id, 0) : item.count === 9 ? row(7, -7) : item,
        ),
      ),
    );
    guard();
    rows.put(row(1, -1));
    expect(() => rows.put(row(2, 9))).toThrow('the item 7');
    expect(counts(rows)).toEqual([0, 1, 1]);
  });
});

test('a write to one item reads no other, here or on a peer', () => {
  const key = vi.fn(({ id }) => id);
  const network = new Network();
  const [writer, peer] = network.meet(() => {
    const rows = collection(
      Array.from({ length: 200 }, (_, id) => row(id)),
      { key },
    );
    validate(rows, z.object({ count: z.number() }), { each: true });
    return rows;
  });
  key.mockClear();
  patch(writer.store.item(7), { count: 2 });
  network.settle();
  expect(peer.store.item(7).get().count).toBe(2);
  expect(new Set(key.mock.calls.map(([{ id }]) => id))).toEqual(new Set([7]));
});

test("refuses a peer's item, and takes its next good one", () => {
  const network = new Network();
  const [writer, peer] = [setUp(), setUp()];
  peer.guard();
  const { errors } = network.join(peer.rows);
  network.join(writer.rows);
  network.settle();
  writer.rows.put(row(2, -1));
  network.settle();
  expect([counts(peer.rows), errors]).toEqual([[1, 1, 1], [expect.stringContaining('the item 2')]]);
  writer.rows.put(row(2, 4));
  network.settle();
  expect(counts(peer.rows)).toEqual([1, 4, 1]);
});

test('a refused item is no undo step, in any scope, until the signal aborts', () => {
  const { rows, guard } = setUp();
  const controller = new AbortController();
  const history = undoable(rows);
  guard({ signal: controller.signal });
  expect(() => rows.put(row(1, -1))).toThrow('refused');
  expect(() => createScope().run(() => rows.put(row(1, -1)))).toThrow('refused');
  expect(history.canUndo.get()).toBe(false);
  controller.abort();
  rows.put(row(1, -1));
  expect(counts(rows)).toEqual([-1, 1, 1]);
});

test('is refused for what is no collection', () => {
  expect(() => validate(createStore([]), z.number(), { each: true })).toThrow('is no collection');
});
