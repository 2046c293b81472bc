import { afterEach, describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { memoryStorage, stored } from '../../../test/storages';
import { hydrateStores } from '../../ssr/hydrate/index';
import { collection, combine, createStore, field, undoable } from '../../index';
import { persist } from '../../persist/index';
import { dehydrateStores } from '../../ssr/server/browser';

watchErrors();
afterEach(() => vi.unstubAllGlobals());

/** Persists the store, and returns the function by which another tab edits what is saved. */
function besideAnotherTab(store) {
  const window = new EventTarget();
  vi.stubGlobal('window', window);
  const storage = memoryStorage();
  const { flush } = persist(store, { key: 'k', storage });
  return async (change) => {
    await flush();
    storage.setItem('k', stored(change(structuredClone(store.get()))));
    window.dispatchEvent(Object.assign(new Event('storage'), { key: 'k' }));
  };
}

describe('a change from elsewhere', () => {
  test('is no step, when it comes from storage or the server', () => {
    const [saved, rendered] = [createStore(0), createStore(0)];
    const histories = [undoable(saved), undoable(rendered)];
    persist(saved, { key: 'k', storage: memoryStorage({ k: stored(5) }) });
    hydrateStores({ rendered }, dehydrateStores({ rendered: createStore(7) }));
    histories.forEach((history) => history.undo());
    expect([saved.get(), rendered.get()]).toEqual([5, 7]);
    expect(histories.map(({ canUndo }) => canUndo.get())).toEqual([false, false]);
  });

  test('survives undo and redo, which skip the paths that it changed', async () => {
    const form = createStore({ mine: 0, both: 0, theirs: 0 });
    const history = undoable(form);
    const otherTab = besideAnotherTab(form);
    form.set({ mine: 1, both: 1, theirs: 0 });
    await otherTab((value) => ({ ...value, both: 2, theirs: 2 }));
    history.undo();
    expect(form.get()).toEqual({ mine: 0, both: 2, theirs: 2 });
    history.redo();
    expect(form.get()).toEqual({ mine: 1, both: 2, theirs: 2 });
  });

  test('does not cost the redo steps', async () => {
    const form = createStore({ mine: 0, theirs: 0 });
    const history = undoable(form);
    const otherTab = besideAnotherTab(form);
    field(form, 'mine').set(1);
    history.undo();
    await otherTab((value) => ({ ...value, theirs: 2 }));
    history.redo();
    expect(form.get()).toEqual({ mine: 1, theirs: 2 });
  });

  test('that removed a parent is not brought back by undoing its child', async () => {
    const state = createStore({ user: { name: 'a' } });
    const history = undoable(state);
    const otherTab = besideAnotherTab(state);
    field(state, 'user', 'name').set('b');
    await otherTab(() => ({ user: null }));
    history.undo();
    expect(state.get()).toEqual({ user: null });
  });

  test('counts per item in a collection', async () => {
    const line = (id, count) => ({ id, count });
    const cart = collection([line('tea', 1)], { key: ({ id }) => id });
    const history = undoable(cart);
    const otherTab = besideAnotherTab(cart);
    cart.put(line('tea', 2));
    cart.put(line('cup', 1));
    await otherTab((lines) => [line('pot', 1), ...lines]);
    history.jump(-2);
    expect(cart.get()).toEqual([line('pot', 1), line('tea', 1)]);
  });

  test('that shifted an array leaves the edits inside it alone', async () => {
    const list = createStore([{ done: false }, { done: true }]);
    const history = undoable(list);
    const otherTab = besideAnotherTab(list);
    field(list, 0, 'done').set(true);
    await otherTab((items) => [{ done: true, added: true }, ...items]);
    history.undo();
    expect(list.get()[0]).toEqual({ done: true, added: true });
  });

  const todo = (text, done) => ({ text, done });
  test.each([
    ['sorted an array', ([a, b]) => [b, a], [todo('b', true), todo('a', true)]],
    ['rotated an array', ([, b]) => [b, todo('c', true)], [todo('b', true), todo('c', true)]],
    ['edited one item', ([a]) => [a, todo('B', true)], [todo('a', true), todo('B', false)]],
  ])('that %s sends no undo to the wrong item', async (_, change, expected) => {
    const list = createStore([todo('a', true), todo('b', false)]);
    const history = undoable(list);
    const otherTab = besideAnotherTab(list);
    field(list, 1, 'done').set(true);
    await otherTab(change);
    history.undo();
    expect(list.get()).toEqual(expected);
  });
});

test.each([
  ['an object', (cart, note) => combine({ cart, note }), ['cart']],
  ['a tuple', (cart, note) => combine([note, cart]), [1]],
  ['two levels', (cart, note) => combine({ inner: combine({ cart }), note }), ['inner', 'cart']],
])('a collection in a combined store counts per item: %s', async (_, join: any, path) => {
  const cart = collection([{ id: 'tea', count: 1 }], { key: (line) => line.id });
  const note = createStore('');
  const basket = join(cart, note);
  const history = undoable(basket);
  const otherTab = besideAnotherTab(basket);
  const shown = () => [cart.get().map(({ id, count }) => `${count} ${id}`), note.get()];
  cart.put({ id: 'tea', count: 2 });
  cart.put({ id: 'cup', count: 1 });
  note.set('A gift');
  cart.remove('tea');
  await otherTab((value) => {
    path.reduce((part, key) => part[key], value).push({ id: 'pot', count: 1 });
    return value;
  });

  history.undo();
  const lines = cart.get();
  history.undo();
  expect(cart.get()).toBe(lines);
  expect(shown()).toEqual([['2 tea', '1 cup', '1 pot'], '']);
  history.jump(-2);
  expect(shown()).toEqual([['1 tea', '1 pot'], '']);
  history.jump(4);
  expect(shown()).toEqual([['1 cup', '1 pot'], 'A gift']);
});

test('an undo is saved like any other write', async () => {
  const storage = memoryStorage();
  const count = createStore(0);
  const history = undoable(count);
  const { flush } = persist(count, { key: 'k', storage });
  count.set(1);
  count.set(2);
  history.undo();
  await flush();
  expect(storage.getItem('k')).toEqual(stored(1));
});
