import { createSlice } from '@reduxjs/toolkit';
import { expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import {
  autorun,
  batch,
  collection,
  createStore,
  readonly,
  reducers,
  transaction,
} from '../../index';
import { createScope } from '../scope/create-scope';
import { findNode } from '../../runtime/store/handle';
import { addStage } from '../../writes/pipeline';

watchErrors();

const counting = { add: (count, a = 1, b = 0) => count + a + b };

function actionsSeenBy(store) {
  const seen = [];
  addStage(findNode(store), {
    run({ action, value }, next) {
      seen.push(action);
      next(value);
    },
  });
  return seen;
}

test('an action passes its arguments on, and works destructured', () => {
  const count = createStore(0);
  const values = record(count);
  const { add } = reducers(count, counting);
  add();
  add(2, 3);
  expect(values).toEqual([0, 1, 6]);
});

test('a reducer that returns its argument writes nothing', () => {
  const state = createStore({ a: 1 });
  const [values, seen] = [record(state), actionsSeenBy(state)];
  reducers(state, { keep: (same) => same }).keep();
  expect(values).toHaveLength(1);
  expect(seen).toEqual([]);
});

test('a write carries its action, and what a subscriber then writes does not', () => {
  const [count, echo] = [createStore(0), createStore(0)];
  const [seen, seenByEcho] = [actionsSeenBy(count), actionsSeenBy(echo)];
  count.subscribe((value) => value === 2 && echo.set(value));
  reducers(count, counting).add(2);
  reducers(count, counting, { name: 'counter' }).add(1, 1);
  expect(seen).toEqual([
    { name: 'add', args: [2] },
    { name: 'counter/add', args: [1, 1] },
  ]);
  expect(seenByEcho).toEqual([undefined]);
});

test('the reducer of a Redux Toolkit slice works as it is', () => {
  const slice = createSlice({
    name: 'todos',
    initialState: { items: [] },
    reducers: { added: (state, { payload }) => void state.items.push(payload) },
  });
  const todos = createStore(slice.getInitialState());
  const values = record(todos);
  const { dispatch } = reducers(todos, { dispatch: slice.reducer });
  dispatch(slice.actions.added('milk'));
  dispatch({ type: 'somebody/else' });
  expect(values).toEqual([{ items: [] }, { items: ['milk'] }]);
});

test('a promise is refused, with the names of the store and the reducer', () => {
  const count = createStore(1, { name: 'count' });
  const { load } = reducers(count, { load: async () => 2 });
  expect(load).toThrow(/store "count" got a promise from the reducer "load"/);
  expect(count.get()).toBe(1);
});

test('what a reducer throws reaches the caller', () => {
  const count = createStore(1);
  const { parse } = reducers(count, { parse: (_, text) => JSON.parse(text) });
  expect(() => parse('{')).toThrow(SyntaxError);
  expect(count.get()).toBe(1);
});

test('bad arguments are named', () => {
  const count = createStore(0, { name: 'count' });
  expect(() => reducers(readonly(count), counting)).toThrow(/"count" is read-only/);
  expect(() => reducers(count, counting.add)).toThrow(/"count" needs its reducers by name/);
  expect(() => reducers(count, { add: 1 })).toThrow(/"add" that is no function/);
});

test('an autorun that calls an action depends on nothing that the reducer reads', () => {
  const [count, step] = [createStore(0), createStore(1)];
  autorun(reducers(count, { add: (value) => value + step.get() }).add);
  step.set(5);
  expect(count.get()).toBe(1);
});

test('actions join batches, transactions and scopes, from another copy too', () => {
  const count = createStore(0);
  const values = record(count);
  const { add } = loadCopy({ index: ['reducers'] }).reducers(count, counting);
  batch(() => [add(), add()]);
  expect(() => transaction(() => [add(), JSON.parse('{')])).toThrow(SyntaxError);
  expect(createScope().run(() => (add(7), count.get()))).toBe(7);
  expect(values).toEqual([0, 2]);
});

test('over a collection, an action wakes only the items that it changed', () => {
  const rows = collection([{ id: 1 }, { id: 2 }], { key: (row) => row.id });
  const [first, second] = [record(rows.item(1)), record(rows.item(2))];
  reducers(rows, { pop: (all) => all.slice(0, -1) }).pop();
  expect([first, second]).toEqual([[{ id: 1 }], [{ id: 2 }, undefined]]);
});

test('a result that would undo a write made inside the reducer is refused', () => {
  const store = createStore({ items: 0, isOpen: false }, { name: 'cart' });
  const { add, addAndOpen } = reducers(store, {
    add: (state) => ({ ...state, items: state.items + 1 }),
    addAndOpen: (state) => (add(), { ...state, isOpen: true }),
  });
  expect(addAndOpen).toThrow('"cart" was written while its reducer "addAndOpen" ran');
  expect(store.get()).toEqual({ items: 1, isOpen: false });
});
