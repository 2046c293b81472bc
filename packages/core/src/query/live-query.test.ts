import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { loadCopy } from '../../test/copies';
import { watchErrors } from '../../test/errors';
import { record } from '../../test/record';
import { batch, collection, contract, createStore, liveQuery, provide, undoable } from '../index';
import { patch } from '../index';
import { readRendered } from '../adapter/index';
import { dehydrateStores, withScope } from '../ssr/server/index';
import { resetShared } from '../testing/index';

const takeErrors = watchErrors();

const key = (row) => row.id;
const rowsOf = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, open: id % 2 === 0, votes: id, text: '' }));
const listOf = (count) => collection<any, number>(rowsOf(count), { key });
const isOpen = (row) => row.open;
const byVotes = (a, b) => b.votes - a.votes;

test('an edit tests that one item, and wakes keys only for membership or order', () => {
  const rows = listOf(5000);
  const where = vi.fn(isOpen);
  const compare = vi.fn(byVotes);
  const open = liveQuery(rows, { where, compare });
  const [keys, sizes] = [record(open.keys), record(open.size)];
  where.mockClear();
  compare.mockClear();

  for (let edit = 0; edit < 3000; edit++) patch(rows.item(10), { text: `${edit}` });
  expect(where).toHaveBeenCalledTimes(3000);
  expect(compare.mock.calls.length).toBeLessThan(3000 * 20);
  expect(keys).toHaveLength(1);

  patch(rows.item(10), { votes: 9999 });
  patch(rows.item(4998), { open: false });
  expect(keys.map((each) => each.slice(0, 2))).toEqual([
    [4998, 4996],
    [10, 4998],
    [10, 4996],
  ]);
  expect(sizes).toEqual([2500, 2499]);
  expect(where).toHaveBeenCalledTimes(3002);
});

test('an undo wakes only what it changed, and the other items keep their identity', () => {
  const rows = collection(
    [1, 2, 3].map((id) => ({ id, score: id })),
    { key: (row) => row.id },
  );
  const history = undoable(rows);
  const low = liveQuery(rows, { where: (row) => row.score < 3 });
  const before = low.get();
  const heard: string[] = [];
  for (const [name, view] of Object.entries({ low, keys: low.keys, first: low.item(1) })) {
    view.subscribe(() => heard.push(name));
  }
  heard.length = 0;

  rows.remove(3);
  history.undo();
  expect(heard).toEqual([]);
  expect(low.get()).toBe(before);

  rows.put({ id: 2, score: 0 });
  history.undo();
  expect([heard, low.get()]).toEqual([['low', 'low'], before]);
  expect(low.get()[0]).toBe(before[0]);
});

test('runs nothing while nobody subscribes, and then catches up, however far behind', () => {
  const rows = listOf(3000);
  const where = vi.fn(isOpen);
  const open = liveQuery(rows, { where });
  expect(where).not.toHaveBeenCalled();
  open.size.subscribe(() => {})();
  where.mockClear();

  rows.remove(0);
  patch(rows.item(1), { open: true });
  expect(where).not.toHaveBeenCalled();
  expect(open.keys.get().slice(0, 2)).toEqual([1, 2]);
  expect(where).toHaveBeenCalledTimes(1);

  for (let id = 0; id < 2990; id++) rows.remove(id);
  expect(open.keys.get()).toEqual([2990, 2992, 2994, 2996, 2998]);
});

test('an item store hears of its own item alone, and stays the same while subscribed', () => {
  const rows = listOf(4);
  const open = liveQuery(rows, { where: isOpen });
  const store = open.item(0);
  const texts = [];
  store.subscribe((row) => texts.push(row?.text));
  expect(open.item(0)).toBe(store);
  patch(rows.item(2), { text: 'other' });
  patch(rows.item(0), { text: 'mine' });
  patch(rows.item(0), { open: false });
  expect(texts).toEqual(['', 'mine', undefined]);
  expect(Object.keys(open).sort()).toEqual(['get', 'item', 'keys', 'size', 'subscribe']);
  expect(Object.keys(store).sort()).toEqual(['get', 'subscribe']);
});

test('follows a store that it read for another item, and lets go of those of items that left', () => {
  const rows = listOf(0);
  let started = 0;
  const flags = Array.from({ length: 500 }, () =>
    createStore(true, { start: () => (started++, () => started--) }),
  );
  const sizes = record(liveQuery(rows, { where: (row) => flags[row.id].get() }).size);
  rows.put({ id: 0 });
  rows.put({ id: 1 });
  flags[0].set(false);
  expect(sizes).toEqual([0, 1, 2, 1]);
  for (let id = 2; id < 500; id++) {
    rows.put({ id });
    rows.remove(id);
  }
  expect(started).toBeLessThan(150);
});

test('follows edits in place, of an item, of the array and of a store that it reads', () => {
  const rows = listOf(3);
  const hidden = createStore(new Set<number>());
  const query = liveQuery(rows, { where: (row) => !hidden.get().has(row.id), compare: byVotes });
  const [lists, keys] = [record(query), record(query.keys)];
  rows.item(0).update((row) => Object.assign(row, { votes: 5 }));
  rows.update((all) => ((all[1].text = 'edited'), all));
  hidden.update((set) => set.add(2));
  expect(keys).toEqual([
    [2, 1, 0],
    [0, 2, 1],
    [0, 1],
  ]);
  expect(new Set(lists).size).toBe(4);
});

test('moves an item that was mutated before a copy of it was written', () => {
  const rows = listOf(8);
  const keys = record(liveQuery(rows, { compare: byVotes }).keys);
  rows.remove(6);
  rows.put({ ...Object.assign(rows.item(1).get(), { votes: 9 }) });
  expect(keys.at(-1)).toEqual([1, 7, 5, 4, 3, 2, 0]);
});

test('an error in where goes to its readers, not to the writer, and a later write heals it', () => {
  const rows = listOf(2);
  const query = liveQuery(rows, { where: (row) => row.text.length === 0 });
  const keys = record(query.keys);
  batch(() => {
    rows.put({ id: 2 });
    rows.put({ id: 3, text: '' });
  });
  expect(takeErrors()).toEqual([expect.stringContaining('length')]);
  expect(query.get).toThrow('length');
  rows.remove(2);
  expect(keys.at(-1)).toEqual([0, 1, 3]);
});

test('refuses a source with no keys, and an option that is no function', () => {
  const sources: any[] = [createStore([]), contract('plain@1', { fallback: [] }), [], undefined];
  for (const source of sources) expect(() => liveQuery(source)).toThrow('takes a collection');
  expect(() => liveQuery(listOf(1), { where: { open: true } as any })).toThrow('functions');
});

test("reads another copy's collections and queries", () => {
  const other = loadCopy();
  const rows = other.collection<any, number>(rowsOf(4), { key });
  const open = liveQuery(rows, { where: isOpen });
  const keys = record(other.liveQuery(open, { compare: byVotes }).keys);
  patch(rows.item(1), { open: true });
  expect(keys).toEqual([
    [2, 0],
    [2, 1, 0],
  ]);
});

test('each request has its own matches, and a payload carries the query only if they changed', async () => {
  const rows = listOf(3);
  const { keys } = liveQuery(rows, { where: isOpen });
  const request = (edit) =>
    withScope(async () => {
      keys.get();
      edit();
      await Promise.resolve();
      return [keys.get(), dehydrateStores({ keys }, { changedOnly: true }).includes('keys')];
    });
  expect(await Promise.all([request(() => rows.remove(0)), request(() => {})])).toEqual([
    [[2], true],
    [[0, 2], false],
  ]);
});

test('shows what the server rendered while a page hydrates', () => {
  vi.stubGlobal('document', {});
  onTestFinished(() => void vi.unstubAllGlobals());
  const rows = listOf(3);
  const { keys } = liveQuery(rows, { where: isOpen });
  record(keys);
  rows.remove(0);
  expect([readRendered(keys.get), keys.get()]).toEqual([[0, 2], [2]]);
});

describe('over a keyed contract', () => {
  const issuesWith = (options = {}) => {
    onTestFinished(resetShared);
    return contract<readonly any[]>('issues@1', { fallback: rowsOf(1), key, ...options });
  };

  test.each([
    ['collection', (rows) => rows],
    ['query', (rows) => liveQuery(rows, { where: (row: any) => row.id >= 0 })],
  ])("follows the fallback, and then an owner's %s one item at a time", (_, expose) => {
    const issues = issuesWith();
    const where = vi.fn(isOpen);
    const keys = record(liveQuery(issues, { where, compare: byVotes }).keys);
    const rows = listOf(4);
    const withdraw = provide(issues, { owner: 'issues', store: expose(rows) });
    where.mockClear();
    patch(rows.item(3), { open: true });
    expect(where).toHaveBeenCalledTimes(1);
    withdraw();
    expect(keys).toEqual([[0], [2, 0], [3, 2, 0], [0]]);
  });

  test('follows an array, and respects the schema', () => {
    const issues = issuesWith({ schema: z.array(z.object({ votes: z.number() })) });
    const store = createStore<any[]>(rowsOf(3));
    provide(issues, { owner: 'issues', store });
    const keys = record(liveQuery(issues, { where: isOpen }).keys);
    store.set(rowsOf(5).reverse());
    store.set([{ id: 7, open: true }]);
    expect(keys).toEqual([[0, 2], [4, 2, 0], [0]]);
    expect(takeErrors()).toEqual([expect.stringContaining('schema')]);
  });

  test('sends for the owner when it is subscribed to', () => {
    const load = vi.fn();
    const { size } = liveQuery(issuesWith({ load }));
    size.get();
    expect(load).not.toHaveBeenCalled();
    record(size);
    expect(load).toHaveBeenCalledTimes(1);
  });
});
