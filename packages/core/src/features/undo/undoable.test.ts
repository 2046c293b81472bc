import { afterEach, describe, expect, test, vi } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { countSurvivors } from '../../../test/garbage';
import { record } from '../../../test/record';
import {
  batch,
  collection,
  combine,
  computed,
  createScope,
  createStore,
  field,
  intercept,
  readonly,
  transaction,
  undoable,
  validate,
} from '../../index';
import { z } from 'zod';

watchErrors();
afterEach(() => vi.useRealTimers());

const fail = () => {
  throw new Error('no');
};
const byId = { key: (row) => row.id };

describe('steps', () => {
  test('undo and redo walk the writes', () => {
    const count = createStore(0);
    const history = undoable(count);
    const values = record(count);
    const canUndo = record(history.canUndo);
    const canRedo = record(history.canRedo);
    count.set(1);
    count.set(2);
    history.undo();
    history.undo();
    history.undo();
    history.redo();
    expect(values).toEqual([0, 1, 2, 1, 0, 1]);
    expect(canUndo).toEqual([false, true, false, true]);
    expect(canRedo).toEqual([false, true]);
  });

  test('a write that changes nothing is no step', () => {
    const count = createStore(0);
    const history = undoable(count);
    count.set(1);
    count.set(1);
    history.undo();
    expect([count.get(), history.canUndo.get()]).toEqual([0, false]);
  });

  test('nor is an equal copy, or a batch that comes back, and neither costs the redo steps', () => {
    const point = createStore({ x: [0] });
    const history = undoable(point);
    point.set({ x: [1] });
    history.undo();
    point.set({ x: [0] });
    batch(() => {
      point.set({ x: [5] });
      point.set({ x: [0] });
    });
    expect([history.canUndo.get(), history.canRedo.get()]).toEqual([false, true]);
  });

  test('a new write ends the redo steps', () => {
    const count = createStore(0);
    const history = undoable(count);
    count.set(1);
    history.undo();
    count.set(2);
    history.redo();
    expect([count.get(), history.canRedo.get()]).toEqual([2, false]);
  });

  test.each(Object.entries({ batch, transaction }))('a %s is one step', (_name, together) => {
    const count = createStore(0);
    const history = undoable(count);
    together(() => [1, 2, 3].forEach((value) => count.set(value)));
    expect(history.past.get()).toEqual([0]);
  });

  test('a failed transaction takes back its steps, and its undos', () => {
    const count = createStore(0);
    const history = undoable(count);
    count.set(1);
    const values = record(count);
    const pasts = record(history.past);
    expect(() =>
      transaction(() => {
        count.set(2);
        history.undo();
        history.undo();
        expect(count.get()).toBe(0);
        fail();
      }),
    ).toThrow('no');
    expect([values, pasts, history.canRedo.get()]).toEqual([[1], [[0]], false]);
  });

  test('jump is one write, stops at the ends, and moves past and future', () => {
    const count = createStore(0);
    const history = undoable(count);
    for (const value of [1, 2, 3, 4]) count.set(value);
    const values = record(count);
    history.jump(-2);
    expect([history.past.get(), history.future.get()]).toEqual([
      [0, 1],
      [3, 4],
    ]);
    history.jump(0);
    history.jump(-Infinity);
    history.jump(9);
    expect(values).toEqual([4, 2, 0, 4]);
  });

  test('limit keeps the latest steps', () => {
    const count = createStore(0);
    const history = undoable(count, { limit: 2 });
    for (const value of [1, 2, 3, 4]) count.set(value);
    expect(history.past.get()).toEqual([2, 3]);
  });

  test('group joins edits until a pause that long, or an undo', () => {
    vi.useFakeTimers();
    const text = createStore('');
    const history = undoable(text, { group: 300 });
    for (const [value, wait] of [
      ['a', 200],
      ['ab', 200],
      ['abc', 300],
      ['abcd', 0],
    ]) {
      text.set(value);
      vi.advanceTimersByTime(wait);
    }
    expect(history.past.get()).toEqual(['', 'abc']);
    history.undo();
    text.set('x');
    expect(history.past.get()).toEqual(['', 'abc']);
  });

  test('a group of any size is one step, and a large edit that is taken back in it is none', () => {
    vi.useFakeTimers();
    const rows = Array.from({ length: 350 }, (_, id) => ({ id }));
    const list = collection([], byId);
    const history = undoable(list, { group: 300 });
    list.set(rows);
    list.set([]);
    expect(history.canUndo.get()).toBe(false);
    for (const row of rows) list.put(row);
    list.remove(0);
    expect(history.past.get()).toEqual([[]]);
    history.undo();
    expect(list.get()).toEqual([]);
    history.redo();
    expect(list.get()).toEqual(rows.slice(1));
  });

  test('writes made while paused are no steps', () => {
    const form = createStore({ a: 0, b: 0 });
    const history = undoable(form);
    form.set({ a: 1, b: 0 });
    history.pause();
    form.set({ a: 2, b: 2 });
    history.resume();
    history.undo();
    expect([form.get(), history.canUndo.get()]).toEqual([{ a: 0, b: 2 }, false]);
  });

  test('items that moved while paused are not taken for others', () => {
    const list = createStore([{ done: false }, { done: true }]);
    const history = undoable(list);
    field(list, 0, 'done').set(true);
    history.pause();
    list.update((items) => items.slice(1));
    history.resume();
    history.undo();
    expect(list.get()).toEqual([{ done: true }]);
  });

  test('clear forgets the steps, and stop ends the history', () => {
    const count = createStore(0);
    const history = undoable(count);
    count.set(1);
    history.clear();
    count.set(2);
    expect(history.past.get()).toEqual([1]);
    history.stop();
    count.set(3);
    history.undo();
    expect([count.get(), history.canUndo.get()]).toEqual([3, false]);
  });
});

describe('values', () => {
  test('keys that were added, removed or undefined come back as they were', () => {
    const start = JSON.parse('{ "gone": 1, "__proto__": { "a": 1 } }');
    const store = createStore({ ...start, empty: undefined, map: new Map([[1, 'a']]) });
    const first = structuredClone(store.get());
    const history = undoable(store);
    store.set({ added: undefined, map: new Map([[2, 'b']]) });
    history.undo();
    expect(store.get()).toStrictEqual(first);
    expect(Object.getPrototypeOf(store.get())).toBe(Object.prototype);
  });

  test.each([
    ['a Map', (entries) => new Map(entries), (map) => [...map.keys()]],
    ['an object', Object.fromEntries, Object.keys],
  ])('the keys of %s come back in their places', (_name, create, keysOf) => {
    const all = Array.from({ length: 100 }, (_, id) => `id${id}`);
    const some = ['first', ...all.filter((_, id) => id % 3)];
    const rowsOf = (keys) => ({ rows: create(keys.map((key) => [key, { key }])) });
    const store = createStore(rowsOf(all));
    const history = undoable(store);
    store.set(rowsOf(some));
    history.undo();
    expect(keysOf(store.get().rows)).toEqual(all);
    history.redo();
    expect(keysOf(store.get().rows)).toEqual(some);
  });

  test('untouched branches keep their identity, and a replaced object gets its own back', () => {
    const options = [{ id: 1 }, { id: 2 }];
    const rows = Array.from({ length: 100 }, (_, id) => ({ id }));
    const form = createStore({ choice: options[0], rows });
    const history = undoable(form);
    form.set({ choice: options[1], rows: rows.slice(1) });
    history.undo();
    expect(form.get().choice).toBe(options[0]);
    expect(form.get().rows.every((row, index) => row === rows[index])).toBe(true);
    history.redo();
    expect(form.get().choice).toBe(options[1]);
  });

  test('an instance with private fields comes back itself', () => {
    class Money {
      #cents;
      constructor(cents) {
        this.#cents = cents;
      }
      get cents() {
        return this.#cents;
      }
    }
    const price = createStore({ amount: new Money(1) });
    const history = undoable(price);
    price.set({ amount: new Money(2) });
    history.undo();
    expect(price.get().amount.cents).toBe(1);
  });

  test('edits in place are steps, in objects, Maps and instances', () => {
    class Pen {
      width = 1;
    }
    const state = createStore({ address: { city: 'a' }, tags: new Map(), pen: new Pen() });
    const history = undoable(state);
    const city = record(computed(() => state.get().address.city));
    for (const edit of [
      (s) => (s.address.city = 'b'),
      (s) => s.tags.set(1, 1),
      (s) => s.pen.width++,
    ]) {
      state.update((value) => (edit(value), value));
    }
    history.jump(-3);
    expect(state.get()).toStrictEqual({ address: { city: 'a' }, tags: new Map(), pen: new Pen() });
    history.jump(3);
    expect([state.get().pen.width, state.get().tags.size]).toEqual([2, 1]);
    expect(city).toEqual(['a', 'b', 'a', 'b']);
  });

  test('a cyclic value, and one nested very deep, can be undone', () => {
    const ring = (name) => {
      const node = { name, children: [] };
      node.children.push({ parent: node });
      return node;
    };
    const chain = (end) => Array.from({ length: 20_000 }).reduce((next) => ({ next }), end);
    const store = createStore({ ring: ring('a'), chain: chain('a') });
    const history = undoable(store);
    store.set({ ring: ring('b'), chain: chain('b') });
    history.undo();
    let end = store.get().chain;
    while (end.next) end = end.next;
    expect([store.get().ring.children[0].parent.name, end]).toEqual(['a', 'a']);
  });

  test('a collection gets its items back in their places', () => {
    const rows = ['a', 'b', 'c'].map((id) => ({ id, n: 0 }));
    const list = collection(rows, byId);
    const history = undoable(list);
    const untouched = record(list.item('c'));
    list.remove('a');
    list.item('b').set({ id: 'b', n: 1 });
    list.update((items) => items.toReversed());
    history.jump(-3);
    expect(list.get()).toEqual(rows);
    expect(untouched).toHaveLength(1);
  });
});

describe('with other features', () => {
  test('a field and a combined store see the writes made to their parents', () => {
    const a = createStore({ x: 0, y: 0 });
    const b = createStore(0);
    const ofField = undoable(field(a, 'x'));
    a.set({ x: 1, y: 1 });
    ofField.undo();
    expect(a.get()).toEqual({ x: 0, y: 1 });

    const ofBoth = undoable(combine({ a, b }));
    batch(() => [a.set({ x: 5, y: 5 }), b.set(5)]);
    ofBoth.undo();
    expect([a.get(), b.get(), ofBoth.canUndo.get()]).toEqual([{ x: 0, y: 1 }, 0, false]);
  });

  test('an undo that is refused or dropped is still there to take', () => {
    const count = createStore(0);
    const history = undoable(count);
    count.set(1);
    const stopValidating = validate(count, z.number().min(1));
    expect(history.undo).toThrow();
    stopValidating();
    const stopDropping = intercept(count, () => {});
    history.undo();
    stopDropping();
    expect([count.get(), history.past.get()]).toEqual([1, [0]]);
  });

  test('each scope has its own history, from its own start', () => {
    const form = createStore({ n: 0 });
    const history = undoable(form);
    const editInPlace = () => form.update((value) => (value.n++, value));
    for (const [scope, start] of [
      [createScope(), 0],
      [createScope([[form, { n: 7 }]]), 7],
    ]) {
      scope.run(() => {
        editInPlace();
        history.undo();
        expect(form.get()).toEqual({ n: start });
        editInPlace();
      });
    }
    expect([form.get(), history.canUndo.get()]).toEqual([{ n: 0 }, false]);
  });

  test('it follows the store of a copy that knows nothing of undo', () => {
    const count = loadCopy({ index: ['createStore'] }).createStore(0);
    const history = undoable({ ...count });
    count.set(1);
    history.undo();
    expect(count.get()).toBe(0);
  });

  test('bad input names the store', () => {
    const count = createStore(0, { name: 'count' });
    expect(() => undoable(readonly(count))).toThrow(/"count" is read-only/);
    expect(() => undoable(count, { limit: -1 })).toThrow(/"count".*0 or more/);
    expect(() => undoable(count).jump(0.5)).toThrow(/"count".*whole number/);
  });
});

describe('memory', () => {
  const rows = () => Array.from({ length: 10_000 }, (_, id) => ({ id, n: 0 }));

  const plain = () => createStore([]);

  test.each([
    ['an edit', plain, (store, n) => field(store, n, 'n').set(1)],
    ['a move', plain, (store) => store.update(([first, ...rest]) => [...rest, first])],
    ['an edit in place', plain, (store, n) => store.update((all) => (all[n].n++, all))],
    ['an item', () => collection([], byId), (list, id) => list.put({ id, n: 1 })],
  ])('a step for %s among 10,000 rows holds no other row', async (_name, create, edit) => {
    const store = create();
    store.set(rows());
    const history = undoable(store);
    for (let step = 0; step < 30; step++) edit(store, step);
    // A step that held the array, or a copy of it, would keep this row alive.
    const untouched = new WeakRef(store.get()[5000]);
    history.pause();
    store.set([]);
    expect(await countSurvivors([untouched])).toBe(0);
    expect(history.past.get()).toHaveLength(30);
  });
});
