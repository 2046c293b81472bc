import { describe, expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { countSurvivors } from '../../../test/garbage';
import { record } from '../../../test/record';
import { autorun, batch, collection, computed, reset, shared, transaction } from '../../index';

const takeErrors = watchErrors();

const row = (id, score = 0) => ({ id, score });
const key = (item) => item.id;
const rowsOf = (count, options) =>
  collection(
    Array.from({ length: count }, (_, id) => row(id, id)),
    { key, name: 'rows', ...options },
  );
const failing = (write) =>
  expect(() => transaction(() => [write(), JSON.parse('{')])).toThrow(SyntaxError);

describe('items', () => {
  test('an item is added, replaced in its place and removed through its store', () => {
    const rows = rowsOf(1);
    const values = record(rows.item(5));
    rows.item(5).set(row(5));
    rows.put(row(6));
    rows.item(5).update((item) => ({ ...item, score: 1 }));
    expect(rows.keys.get()).toEqual([0, 5, 6]);
    rows.item(5).set(undefined);
    expect(values).toEqual([undefined, row(5), row(5, 1), undefined]);
    expect(rows.size.get()).toBe(2);
  });

  test('`item` gives one store while it has a subscriber', () => {
    const rows = rowsOf(1);
    const [first, second] = [rows.item(0), rows.item(0)];
    const stopFirst = first.subscribe(() => {});
    const values = record(second);
    expect(rows.item(0)).toBe(first);
    stopFirst();
    expect(rows.item(0)).toBe(second);
    rows.put(row(0, 1));
    expect(values).toEqual([row(0), row(0, 1)]);
  });

  test('a computed store with no subscriber runs again for its own item alone', () => {
    const rows = rowsOf(2);
    let runs = 0;
    const score = computed(() => (runs++, rows.item(0).get().score));
    score.get();
    rows.put(row(1, 9));
    expect([score.get(), runs]).toEqual([0, 1]);
    rows.put(row(0, 9));
    expect([score.get(), runs]).toEqual([9, 2]);
  });

  test('an autorun that writes depends on nothing', () => {
    const rows = rowsOf(1);
    let runs = 0;
    autorun(() => {
      runs++;
      rows.set([row(0)]);
      rows.put(row(1));
    });
    rows.remove(1);
    expect(runs).toBe(1);
  });

  test('any key is data, and items may be primitives', () => {
    const words = collection(['__proto__', 'constructor', ''], { key: (word) => word });
    const values = record(words);
    words.put('');
    words.remove('constructor');
    expect(values.slice(1)).toEqual([['__proto__', '']]);
    expect(words.item('toString').get()).toBeUndefined();
  });
});

describe('the array', () => {
  test('is the one that was given, until an item changes', () => {
    const rows = rowsOf(0);
    const given = [row(1)];
    rows.set(given);
    expect(rows.get()).toBe(given);
    rows.put(row(2));
    expect(given).toEqual([row(1)]);
  });

  test('an earlier one can be written back, and is no edit in place', () => {
    const rows = rowsOf(2);
    const before = rows.get();
    const untouched = record(rows.item(0));
    rows.remove(1);
    rows.set(before);
    expect(rows.get()).toEqual(before);
    expect(untouched).toHaveLength(1);
  });

  test('keeps its identity, with no subscriber, when its items come back', () => {
    const rows = rowsOf(2);
    const [array, keys] = [rows.get(), rows.keys.get()];
    const removeAndRead = () => [rows.remove(1), rows.get(), rows.keys.get()];
    batch(() => [removeAndRead(), rows.put(array[1])]);
    failing(removeAndRead);
    expect(rows.get()).toBe(array);
    expect(rows.keys.get()).toBe(keys);
  });

  test('`reset` restores the whole or one item, and notifies nobody when there is no need', () => {
    const rows = rowsOf(2, { compare: (a, b) => b.score - a.score });
    const values = record(rows);
    reset(rows);
    reset(rows);
    expect(values).toHaveLength(1);
    rows.set([]);
    reset(rows.item(0));
    expect(rows.keys.get()).toEqual([0]);
    reset(rows);
    expect(rows.keys.get()).toEqual([1, 0]);
  });
});

describe('cost', () => {
  test('a write to one item looks at its neighbours and at no other', () => {
    const looked = new Set();
    const rows = rowsOf(1000, {
      key: (item) => (looked.add(item.id), item.id),
      compare: (a, b) => (looked.add(a.id).add(b.id), a.score - b.score),
    });
    const [sizes, item] = [record(rows.size), record(rows.item(500))];
    const stopKeys = rows.keys.subscribe(() => {});
    looked.clear();
    rows.put(row(500, 500.5));
    stopKeys();
    rows.put(row(1000, -1));
    rows.remove(3);
    expect([...looked].sort((a, b) => a - b)).toEqual([499, 500, 501, 999, 1000]);
    expect([sizes, item.length]).toEqual([[1000, 1001, 1000], 2]);
  });

  test('an unused item store, its key and a removed item are collected', async () => {
    const rows = rowsOf(1);
    const references = (() => {
      const [absentKey, removed] = [{}, row(7)];
      const stores = [rows.item(0), rows.item(absentKey), rows.item(7)];
      rows.put(removed);
      for (const store of stores) store.subscribe(() => {})();
      rows.remove(7);
      const held = [absentKey, removed, ...stores.map((store) => store.subscribe)];
      return held.map((target) => new WeakRef(target));
    })();
    expect(await countSurvivors(references)).toBe(0);
    expect(rows.size.get()).toBe(1);
  });
});

describe('bad input', () => {
  test.each([
    ['two items with the key 1', (rows) => rows.set([row(1), row(2), row(1)])],
    ['an item with no key', (rows) => rows.put({ score: 1 })],
    ['an item with no key', (rows) => rows.put(undefined)],
    ['an item with no key', (rows) => rows.set([row(1), null])],
    ['Give it an array', (rows) => rows.set(undefined)],
    ['the key "0" through item(0)', (rows) => rows.item(0).set(row('0'))],
  ])('names the store and "%s", and changes nothing', (cause, write) => {
    const rows = rowsOf(2);
    const values = record(rows);
    expect(() => write(rows)).toThrow(cause);
    expect(() => write(rows)).toThrow('store "rows"');
    expect(values).toEqual([[row(0, 0), row(1, 1)]]);
    expect(rows.get()).toBe(values[0]);
  });

  test('is refused on creation', () => {
    expect(() => collection([row(1), row(1)], { key, name: 'rows' })).toThrow(/"rows".*two items/);
    expect(() => collection([])).toThrow(/needs a key function/);
  });

  test('a shared collection goes by its shared name', () => {
    const rows = shared('test/rows', () => collection([], { key }));
    expect(() => rows.put({})).toThrow('store "test/rows"');
  });

  test('an item that `compare` throws on is refused, and the collection stays readable', () => {
    const people = collection([{ id: 1, name: 'Ada' }], {
      key,
      compare: (a, b) => a.name.length - b.name.length,
    });
    expect(() => people.put({ id: 1 })).toThrow(TypeError);
    expect(() => people.put({ id: 2 })).toThrow(TypeError);
    expect(() => people.set([{ id: 2 }])).toThrow(TypeError);
    expect(people.get()).toEqual([{ id: 1, name: 'Ada' }]);
  });

  test('an endless loop is stopped', () => {
    const rows = rowsOf(1);
    rows.item(0).subscribe(({ score }) => rows.put(row(0, score + 1)));
    expect(takeErrors()).toEqual([expect.stringContaining('"rows" is written in an endless loop')]);
  });
});

test('joins the batches, transactions and computed stores of other copies', () => {
  const rows = loadCopy({ index: ['collection'] }).collection([row(0)], { key });
  const sums = record(computed(() => rows.item(0).get().score + rows.size.get()));
  batch(() => [rows.put(row(0, 10)), rows.put(row(1))]);
  failing(() => rows.set([row(0, 99)]));
  expect(sums).toEqual([1, 12]);
});
