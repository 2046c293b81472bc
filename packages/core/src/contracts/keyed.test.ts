import { afterEach, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { abort } from '../../test/abort';
import { watchErrors } from '../../test/errors';
import { record } from '../../test/record';
import { collection, contract, createScope, createStore, provide } from '../index';
import { hydrateStores } from '../ssr/hydrate/index';
import { dehydrateStores } from '../ssr/server/index';
import { resetShared } from '../testing/index';
import { contracts } from './entry';

const errors = watchErrors();
afterEach(() => {
  resetShared();
  contracts.entries.clear();
});

const row = (id: number, text = 'new') => ({ id, text });
type Row = ReturnType<typeof row>;
const key = ({ id }: Row) => id;
const keyed = (options = {}) =>
  contract<readonly Row[]>('rows@1', { fallback: [row(1, 'fallback')], key, ...options });

test.each([
  ['a collection', () => collection<Row>([], { key })],
  ['a collection with other keys', () => collection<Row>([], { key: ({ id }) => id + 1 })],
  ['an array', () => createStore<readonly Row[]>([])],
])(
  'item, keys and size follow the fallback and %s, and tell only of their own changes',
  (_, create) => {
    const [rows, store] = [keyed(), create()];
    const [first, keys, size] = [record(rows.item(1)), record(rows.keys), record(rows.size)];
    const withdraw = provide(rows, { owner: 'owner', store });
    const one = row(1);
    store.set([one, row(2)]);
    store.set([one, row(2, 'edited')]);
    abort(() => store.set([]));
    store.set([row(2), one]);
    withdraw();
    expect(first.map((item) => item?.text)).toEqual(['fallback', undefined, 'new', 'fallback']);
    expect(keys).toEqual([[1], [], [1, 2], [2, 1], [1]]);
    expect(size).toEqual([1, 0, 2, 1]);
  },
);

test('an edit of a collection looks at no other item', () => {
  const countedKey = vi.fn(key);
  const rows = keyed({ key: countedKey });
  const store = collection(
    Array.from({ length: 100 }, (_, id) => row(id)),
    { key },
  );
  provide(rows, { owner: 'owner', store });
  const [seen, size] = [record(rows.item(5)), record(rows.size)];
  countedKey.mockClear();
  store.put(row(5, 'edited'));
  store.item(5).update((item) => Object.assign(item!, { text: 'in place' }));
  store.put(row(100));
  expect([seen.length, seen[2], size]).toEqual([3, row(5, 'in place'), [100, 101]]);
  expect(countedKey).not.toHaveBeenCalled();
});

test("an item's store is read-only, starts load, and stays the same while it is subscribed to", () => {
  const load = vi.fn();
  const rows = keyed({ load });
  const item = rows.item(1);
  const stop = item.subscribe(() => {});
  expect([rows.item(1) === item, 'set' in item, load.mock.calls.length]).toEqual([true, false, 1]);
  stop();
  expect(rows.item(1)).not.toBe(item);
});

test("items are the fallback's while the value fails the schema", () => {
  const rows = keyed({ schema: z.array(z.object({ text: z.string().min(1) })) });
  const store = collection([row(1)], { key });
  provide(rows, { owner: 'owner', store });
  const seen = record(rows.item(1));
  store.put(row(2, ''));
  expect([seen, errors().length]).toEqual([[row(1), row(1, 'fallback')], 1]);
});

test("items are the scope's own, and the server's until the owner loads", () => {
  const rows = keyed();
  const store = collection([row(1)], { key });
  const withdraw = provide(rows, { owner: 'owner', store });
  const payload = createScope().run(() => {
    store.put(row(1, 'served'));
    expect(rows.item(1).get()).toEqual(row(1, 'served'));
    return dehydrateStores({ rows });
  });
  expect(rows.item(1).get()).toEqual(row(1));
  withdraw();
  hydrateStores({ rows }, payload);
  expect(rows.item(1).get()).toEqual(row(1, 'served'));
});
