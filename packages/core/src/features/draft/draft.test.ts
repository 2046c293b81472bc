import { createSlice } from '@reduxjs/toolkit';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { collection, createStore, reducers, transaction } from '../../index';
import { draft } from './index';

watchErrors();

const push = draft((state, text) => void state.items.push(text));

test('edits a copy, keeps untouched branches, and freezes nothing', () => {
  const before = { items: ['a'], user: { name: 'Ada' } };
  const after = push(before, 'b');
  expect([before.items, after.items]).toEqual([['a'], ['a', 'b']]);
  expect(after.user).toBe(before.user);
  expect([before, after, after.items, after.user].some(Object.isFrozen)).toBe(false);
});

test('writes nothing when nothing changed, as a reducer or an updater of any copy', () => {
  const store = createStore({ user: { name: 'Ada' } });
  const values = record(store);
  const keep = loadCopy({ 'features/draft/index': '*' }).draft(
    (state) => void (state.user.name = 'Ada'),
  );
  store.update(keep);
  reducers(store, { keep }).keep();
  expect(values).toHaveLength(1);
});

test('edits Maps and Sets', () => {
  const before = { users: new Map([[1, { name: 'Ada' }]]), tags: new Set(['a']) };
  const after = draft((state) => {
    state.users.get(1).name = 'Grace';
    state.tags.add('b');
  })(before);
  expect(after).toEqual({ users: new Map([[1, { name: 'Grace' }]]), tags: new Set(['a', 'b']) });
  expect(before).toEqual({ users: new Map([[1, { name: 'Ada' }]]), tags: new Set(['a']) });
});

test('copies a class instance or a bare object that it edits, and no other', () => {
  class Point {
    x = 0;
    move() {
      this.x++;
    }
  }
  const before = { moved: new Point(), read: new Point(), bare: Object.create(null) };
  const after = draft((state) => {
    state.moved.move();
    state.bare.x = state.read.x;
  })(before);
  expect([before.moved.x, after.moved.x, before.bare.x, after.bare.x]).toEqual([
    0,
    1,
    undefined,
    0,
  ]);
  expect(after.moved).toBeInstanceOf(Point);
  expect(after.read).toBe(before.read);
  expect(draft((point) => point.move())(before.read)).toEqual(after.moved);
});

test('leaves a store or an object with private fields inside the state usable', () => {
  class Secret {
    #value = 7;
    get value() {
      return this.#value;
    }
  }
  const before = { secret: new Secret(), inner: createStore(1), sum: 0 };
  const after = draft((state) => void (state.sum = state.secret.value + state.inner.get()))(before);
  expect(after.sum).toBe(8);
  expect(after.inner).toBe(before.inner);
  expect(() => draft(() => {})(before.secret)).toThrow(/cannot copy this state/);
});

test('a recipe may return a replacement, for a primitive too', () => {
  const rows = [{ done: true }, { done: false }];
  const open = draft((state) => state.filter((row) => !row.done))(rows);
  expect(open).toHaveLength(1);
  expect(open[0]).toBe(rows[1]);
  expect(draft((count) => count + 1)(1)).toBe(2);
});

test('a replacement is stored as it was returned, and prints no warning', () => {
  const warn = vi.spyOn(console, 'warn');
  onTestFinished(() => warn.mockRestore());
  const initial = { items: [] };
  const before = { items: ['a'] };
  expect(draft(() => initial)(before)).toBe(initial);
  expect(draft(() => initial)(null)).toBe(initial);
  expect(draft((state) => state.items)(before)).toBe(before.items);
  expect(draft((state) => state.filter(() => false))([{}])).toEqual([]);
  expect(warn).not.toHaveBeenCalled();
});

test('a replacement of null gets through another drafted reducer', () => {
  const logOut = draft(() => null);
  expect(draft((user) => logOut(user))({ name: 'Ada' })).toBe(null);
});

test('a cyclic replacement is refused as that', () => {
  const ring = {};
  ring.next = ring;
  expect(() => draft(() => ring)({})).toThrow('leads back to itself');
});

test('one drafted reducer may call another', () => {
  const pushTwice = draft((state, text) => {
    push(state, text);
    push(state, text);
  });
  expect(pushTwice({ items: [] }, 'a')).toEqual({ items: ['a', 'a'] });
});

test('runs the case reducers of Redux Toolkit, on its frozen state', () => {
  const slice = createSlice({
    name: 'todos',
    initialState: { items: [] },
    reducers: { added: (state, { payload }) => void state.items.push(payload) },
  });
  const todos = createStore(slice.getInitialState());
  reducers(todos, { added: draft(slice.caseReducers.added) }).added({ payload: 'milk' });
  expect(todos.get()).toEqual({ items: ['milk'] });
});

test('an async recipe, one that throws and a failed transaction leave the state as it was', () => {
  const before = { items: [] };
  const store = createStore(before, { name: 'list' });
  const load = draft(async (state) => void state.items.push('a'));
  expect(() => store.update(load)).toThrow(/async function/);
  expect(reducers(store, { load }).load).toThrow(/"list" got a promise from the reducer "load"/);
  expect(() => store.update(draft((state) => push(state, 'a').missing.key))).toThrow(TypeError);
  expect(() => transaction(() => [store.update(push), JSON.parse('{')])).toThrow(SyntaxError);
  expect(store.get()).toBe(before);
  expect(before).toEqual({ items: [] });
});

test('"__proto__" leads to no prototype', () => {
  const mark = draft((state, key) => void ((state[key] ??= {}).marked = true));
  expect(() => mark({}, '__proto__')).toThrow(/Keep such keys in a Map/);
  expect({}.marked).toBeUndefined();
});

test('updates an item of a collection, and leaves an absent one absent', () => {
  const rows = collection([{ id: 1, done: false }], { key: (row) => row.id });
  const finish = draft((row) => void (row && (row.done = true)));
  rows.item(1).update(finish);
  rows.item(2).update(finish);
  expect(rows.get()).toEqual([{ id: 1, done: true }]);
});

test('an arrow function that returns its edit is told to use braces', () => {
  const store = createStore({ items: ['b', 'a'] });
  for (const recipe of [({ items }) => items.push('c'), ({ items }) => items.sort()]) {
    expect(() => store.update(draft(recipe))).toThrow('Put braces around its body');
  }
  expect(store.get()).toEqual({ items: ['b', 'a'] });
});
