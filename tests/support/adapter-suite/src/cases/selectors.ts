import { batch, computed, createStore, mutable } from '@crosstore/core';
import { expect, test } from 'vitest';
import type { Bench } from '../bench';
import { countedStore } from '../stores';

export function selectors({ act, mount, read }: Bench) {
  test.each([
    ['a primitive', (s) => s.a, '2'],
    ['a fresh object', (s) => ({ a: s.a }), '{"a":2}'],
    ['a fresh fallback', (s) => s.list ?? [], '[1]'],
  ])('%s renders only when its content changes', async (_, selector, changed) => {
    const store = createStore<object>({ a: 1, b: 1 });
    const view = await read(store, selector);
    expect(view.takeRenders()).toHaveLength(1);
    await act(() => store.set({ a: 1, b: 2 }));
    expect(view.takeRenders()).toEqual([]);
    await act(() => store.set({ a: 2, list: [1] }));
    expect(view.takeRenders()).toEqual([changed]);
  });

  test('objects that are fresh at every depth do not loop', async () => {
    const store = createStore(1);
    const view = await read(store, (a) => ({ nested: { a } }));
    await act(() => store.set(2));
    expect(view.text()).toBe('{"nested":{"a":2}}');
    expect(view.takeRenders().length).toBeLessThan(5);
  });

  test.each([
    ['Date', (n) => new Date(n), (date) => `${+date}`],
    ['Map', (n) => new Map([['n', n]]), (map) => `${map.get('n')}`],
    ['Set', (n) => new Set([n]), (set) => `${[...set]}`],
  ])('a %s renders when replaced by a different one, only', async (_, make, format) => {
    const store = createStore({ value: make(1) });
    const view = await read(store, (s) => s.value, { format });
    await act(() => store.set({ value: make(1) }));
    await act(() => store.set({ value: make(2) }));
    expect(view.takeRenders()).toEqual(['1', '2']);
  });

  test.each([
    ['Map', (keys) => new Map(keys.map((key) => [key, true]))],
    ['Set', (keys) => new Set(keys)],
  ])('a %s renders when it is put in another order', async (_, make) => {
    const store = createStore({ value: make(['a', 'b']) });
    const view = await read(store, (s) => s.value, { format: (all) => `${[...all.keys()]}` });
    await act(() => store.set({ value: make(['b', 'a']) }));
    expect(view.takeRenders()).toEqual(['a,b', 'b,a']);
  });

  test('equals replaces the shallow comparison', async () => {
    const store = createStore({ id: 1, seen: 0 });
    const view = await read(store, (s) => s, { equals: (a, b) => a.id === b.id });
    await act(() => store.set({ id: 1, seen: 1 }));
    await act(() => store.set({ id: 2, seen: 2 }));
    expect(view.takeRenders()).toEqual(['{"id":1,"seen":0}', '{"id":2,"seen":2}']);
  });

  test('with no selector, an equal but different object is a change', async () => {
    const store = createStore({ a: 1 });
    const view = await read(store);
    await act(() => store.set({ a: 1 }));
    expect(view.values.at(-1)).toBe(store.get());
  });

  test('a selector follows the props that it reads', async () => {
    const store = createStore({ a: { text: 'A' }, b: { text: 'B' } });
    const view = await mount('Row', { store, id: 'a' });
    await view.setProps({ id: 'b' });
    expect(view.text()).toBe('B');
    await act(() => store.update((rows) => ({ ...rows, b: { text: 'B2' } })));
    expect(view.text()).toBe('B2');
  });

  test('a selector that reads a second store follows both', async () => {
    const [price, quantity] = [createStore(2), createStore(1)];
    const view = await read(price, (each) => each * quantity.get());
    await act(() => quantity.set(2));
    await act(() => price.set(3));
    await act(() => quantity.set(3));
    await act(() => batch(() => [price.set(9), quantity.set(1)]));
    await act(() => quantity.set(2));
    expect(view.takeRenders()).toEqual(['2', '4', '6', '9', '18']);
  });

  test('it holds the second store for just as long as it reads it', async () => {
    const mode = createStore('off');
    const { store, counts } = countedStore('same');
    const view = await read(mode, (now) => (now === 'off' ? 'same' : store.get()));
    await act(() => mode.set('on'));
    await act(() => store.set('changed'));
    await act(() => mode.set('still on'));
    expect([view.text(), counts]).toEqual(['changed', { starts: 1, stops: 0 }]);
    await act(() => mode.set('off'));
    expect(counts).toEqual({ starts: 1, stops: 1 });
    await act(() => mode.set('on'));
    await view.unmount();
    expect(counts).toEqual({ starts: 2, stops: 2 });
  });

  test('it shows what the second store writes on starting, and an edit of it in place', async () => {
    const user = createStore({ name: 'nobody' }, { start: (set) => set({ name: 'Ada' }) });
    const view = await read(createStore(0), () => user.get());
    expect(view.text()).toBe('{"name":"Ada"}');
    await act(() => user.update((value) => Object.assign(value, { name: 'Bo' })));
    expect(view.text()).toBe('{"name":"Bo"}');
  });

  test.each([
    ['a computed store', (open) => read(computed(open))],
    ['a selector of a computed store', (open) => read(computed(open), (all) => all[0])],
    ['a selector', (open) => read(createStore(0), open)],
  ])('%s that returns views of `mutable` shows an edited item', async (_, mountWith) => {
    const state = mutable(createStore({ todos: [{ text: 'tea' }, { text: 'jam', done: true }] }));
    const view = await mountWith(() => state.todos.filter((todo) => !todo.done));
    for (const text of ['milk', 'rice']) {
      await act(() => (state.todos[0].text = text));
      expect(view.text()).toContain(text);
    }
    view.takeRenders();
    await act(() => (state.todos[1].text = 'not shown'));
    expect(view.takeRenders()).toEqual([]);
  });

  test("one row's edit renders one row", async () => {
    const store = createStore({ a: { text: 'A' }, b: { text: 'B' }, c: { text: 'C' } });
    const view = await mount('Rows', { store, ids: createStore(['a', 'b', 'c']) });
    view.takeRenders();
    await act(() => store.update((rows) => ({ ...rows, b: { text: 'B2' } })));
    expect(view.takeRenders()).toEqual(['B2']);
    expect(view.text()).toBe('AB2C');
  });

  test('a deleted row goes, and its selector throws and reports nothing', async () => {
    const store = createStore<object>({ a: { text: 'A' }, b: { text: 'B' } });
    const view = await mount('Rows', { store, ids: computed(() => Object.keys(store.get())) });
    await act(() => store.set({ b: { text: 'B' } }));
    expect(view.text()).toBe('B');
    expect(view.caught).toEqual([]);
  });

  test('so too when the list hears of it in a later write', async () => {
    const store = createStore<object>({ a: { text: 'A' }, b: { text: 'B' } });
    const ids = createStore(['a', 'b']);
    const view = await mount('Rows', { store, ids });
    await act(() => [store.set({ b: { text: 'B' } }), ids.set(['b'])]);
    expect(view.text()).toBe('B');
    expect(view.caught).toEqual([]);
  });
}
