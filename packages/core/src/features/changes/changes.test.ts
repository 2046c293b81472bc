import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { Network } from '../../../test/network';
import { idle, memoryStorage } from '../../../test/storages';
import { asRemote, batch, collection, combine, computed, createStore } from '../../index';
import { field, onChanges, patch, reducers, transaction, undoable } from '../../index';
import { persist, persistJson } from '../../persist/index';

const takeErrors = watchErrors();

const row = (id, text = '') => ({ id, text });
const listOf = (ids, options = {}) =>
  collection<any, string>(
    [...ids].map((id) => row(id)),
    { key: (each) => each.id, ...options },
  );
const batchesOf = (store) => {
  const batches = [];
  onChanges(store, (changes) => batches.push(changes));
  return batches;
};

describe('onChanges', () => {
  test("gives a batch's changes once, by key, each with its origin and action", () => {
    const rows = listOf('ab');
    const { drop } = reducers(rows, { drop: (all, id) => all.filter((each) => each.id !== id) });
    const batches = batchesOf(rows);
    batch(() => {
      patch(rows.item('a'), { text: 'new' });
      asRemote(() => rows.put(row('c')));
      drop('b');
    });
    const action = { name: expect.stringContaining('drop'), args: ['b'] };
    expect(batches).toStrictEqual([
      [
        { path: ['a', 'text'], before: '', after: 'new', origin: undefined, action: undefined },
        { path: ['c'], after: row('c'), origin: 'peer', action: undefined },
        { path: ['b'], before: row('b'), origin: undefined, action },
      ],
    ]);
  });

  test('says where an item moved to, and where an undo put one back', () => {
    const rows = listOf('abc');
    const history = undoable(rows);
    const batches = batchesOf(rows);
    rows.update(([a, b, c]) => [c, a, b]);
    rows.remove('a');
    history.undo();
    expect(batches).toEqual([
      [{ path: ['c'], before: row('c'), after: row('c'), previousKey: null }],
      [{ path: ['a'], before: row('a') }],
      [{ path: ['a'], after: row('a'), previousKey: 'c', origin: 'history' }],
    ]);
  });

  test('gives an edit that moves an item of a sorted collection as the edit alone', () => {
    const rows = listOf('ab', { compare: (a, b) => a.text.localeCompare(b.text) });
    const batches = batchesOf(rows);
    patch(rows.item('a'), { text: 'z' });
    expect(batches).toEqual([[{ path: ['a', 'text'], before: '', after: 'z' }]]);
  });

  test('follows a store, a field, a combined store and a computed one', () => {
    const user = createStore<any>({ address: { city: 'Oslo' }, tags: [] });
    const rows = listOf('a');
    const city = computed(() => user.get().address.city);
    const all = [user, field(user, 'address'), combine({ user, rows }), city].map(batchesOf);
    batch(() => {
      user.set({ address: { city: 'Rome' }, tags: ['x'] });
      rows.update((items) => [row('b'), ...items]);
    });
    expect(all.map(([changes]) => changes.map(({ path }) => path.join('.')))).toEqual([
      ['address.city', 'tags'],
      ['city'],
      ['user.address.city', 'user.tags', 'rows.b'],
      [''],
    ]);
  });

  test('knows what an edit in place replaced, and hands out copies', () => {
    const store = createStore({ tags: ['a'] });
    const history = undoable(store);
    const batches = batchesOf(store);
    store.update((value) => (value.tags.push('b'), value));
    expect(batches).toEqual([[{ path: ['tags'], before: ['a'], after: ['a', 'b'] }]]);
    batches[0][0].before.push('stray');
    batches[0][0].after.push('stray');
    history.undo();
    expect(store.get()).toEqual({ tags: ['a'] });
  });

  test('is silent for an equal value, a failed transaction, and once stopped', () => {
    const store = createStore({ count: 0 });
    const listener = vi.fn();
    const controller = new AbortController();
    onChanges(store, listener, { signal: controller.signal });
    onChanges(store, listener, { signal: AbortSignal.abort() });
    const stop = onChanges(store, listener);
    store.set({ count: 0 });
    const fail = () => {
      store.set({ count: 1 });
      throw new Error('taken back');
    };
    expect(() => transaction(fail)).toThrow('taken back');
    controller.abort();
    stop();
    store.set({ count: 2 });
    expect(listener).not.toHaveBeenCalled();
  });

  test("reports a listener's error and goes on, and refuses bad arguments", () => {
    const store = createStore(0);
    onChanges(store, ([{ after }]) => {
      throw new Error(`failed at ${after}`);
    });
    store.set(1);
    store.set(2);
    expect(takeErrors()).toEqual(['failed at 1', 'failed at 2']);
    expect(() => onChanges(store, undefined)).toThrow('needs a function');
    expect(() => onChanges({} as any, () => {})).toThrow('needs a Crosstore store');
  });
});

describe('asRemote', () => {
  test('is a batch that makes no undo step, and undo does not overwrite it', () => {
    const rows = listOf('ab');
    const history = undoable(rows);
    batch(() => ['a', 'b'].forEach((id) => rows.put(row(id, 'mine'))));
    const batches = batchesOf(rows);
    expect(asRemote(() => ['b', 'c'].map((id) => (rows.put(row(id, 'theirs')), id)))).toEqual([
      'b',
      'c',
    ]);
    expect(batches).toHaveLength(1);
    history.undo();
    expect(rows.get()).toEqual([row('a'), row('b', 'theirs'), row('c', 'theirs')]);
    expect(history.canUndo.get()).toBe(false);
  });

  test('lends its origin to no write of a subscriber', () => {
    const [source, echo] = [createStore(0), createStore(0)];
    source.subscribe(echo.set);
    const batches = batchesOf(echo);
    asRemote(() => source.set(1));
    expect(batches).toEqual([[{ path: [], before: 0, after: 1 }]]);
  });

  test.each([persist, persistJson])('is saved by $name', async (save) => {
    const storage = memoryStorage();
    const [rows, reloaded] = [listOf('a'), listOf('a')];
    const controller = new AbortController();
    onTestFinished(() => controller.abort());
    const options = { key: 'rows', storage, signal: controller.signal };
    save(rows, options);
    asRemote(() => rows.put(row('b', 'pushed')));
    await idle();
    save(reloaded, options);
    expect(reloaded.get()).toEqual([row('a'), row('b', 'pushed')]);
  });

  test("is sent by sync, also when a peer's message arrives in the same batch", () => {
    const network = new Network();
    const [a, b, c] = network.meet(() => listOf('a'));
    asRemote(() => a.store.put(row('a', 'first')));
    network.settle();
    expect(c.store.get()).toEqual([row('a', 'first')]);

    b.store.put(row('a', 'second'));
    asRemote(() => {
      a.store.put(row('b', 'pushed'));
      network.settle();
    });
    network.settle();
    for (const { store } of [a, b, c]) {
      expect(store.get()).toEqual([row('a', 'second'), row('b', 'pushed')]);
    }
  });
});

test('asRemote refuses an async function, whose later writes would be edits', () => {
  // @ts-expect-error It returns a promise.
  expect(() => asRemote(async () => {})).toThrow('Await first');
});
