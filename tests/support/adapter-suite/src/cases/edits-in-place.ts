import { computed, createStore } from '@crosstore/core';
import { expect, test } from 'vitest';
import type { Bench } from '../bench';

/** What Svelte compiles `$store.a.b = c` to. */
const edit = (store, change) => store.update((value) => (change(value), value));

const createForm = () => createStore({ a: 1, address: { city: 'Rome' } });

export function editsInPlace({ act, read }: Bench) {
  test.each([
    ['no selector', undefined, undefined],
    ['the whole state', (s) => s, undefined],
    ['the edited object', (s) => s.address, undefined],
    ['a fresh object around it', (s) => ({ address: s.address }), undefined],
    ['a fresh array around it', (s) => [s.address], undefined],
    ['the edited primitive', (s) => s.address.city, undefined],
    ['an equals that sees no change', (s) => s.address, (a, b) => a.city === b.city],
  ])('each edit is shown with %s', async (_, selector, equals) => {
    const store = createForm();
    const view = await read(store, selector, { equals });
    for (const city of ['Oslo', 'Lima', 'Oslo']) {
      await act(() => edit(store, (form) => (form.address.city = city)));
      expect(view.text()).toContain(city);
    }
  });

  test('an edit of flat state is shown through a selector of all of it', async () => {
    const store = createStore({ count: 0 });
    const view = await read(store, (s) => s);
    await act(() => edit(store, (state) => state.count++));
    expect(view.text()).toBe('{"count":1}');
  });

  test('an edit is shown through a computed store', async () => {
    const store = createForm();
    const view = await read(
      computed(() => ({ address: store.get().address })),
      (s) => s.address,
    );
    await act(() => edit(store, (form) => (form.address.city = 'Oslo')));
    expect(view.text()).toContain('Oslo');
  });

  test('the edited object gets a new identity, for memoised children', async () => {
    const store = createForm();
    const view = await read(store, (s) => s.address);
    await act(() => edit(store, (form) => (form.address.city = 'Oslo')));
    await act(() => edit(store, (form) => (form.address.city = 'Lima')));
    expect(new Set(view.values).size).toBe(3);
  });

  test.each([
    ['a primitive', (s) => s.a],
    ['a fresh object of primitives', (s) => ({ a: s.a })],
    ['a fresh fallback', (s) => s.list ?? []],
  ])('%s that the edit left alone renders nothing', async (_, selector) => {
    const store = createForm();
    const view = await read(store, selector);
    await act(() => edit(store, (form) => (form.address.city = 'Oslo')));
    expect(view.takeRenders()).toHaveLength(1);
  });

  class Counter {
    size = 0;
    add() {
      this.size++;
    }
  }
  const format = (value) => `${value.size}`;

  test.each([
    ['Map', () => new Map(), (map) => map.set(map.size, 0)],
    ['Set', () => new Set(), (set) => set.add(set.size)],
    ['class instance', () => new Counter(), (counter) => counter.add()],
  ])('an edited %s is shown, with a selector and without', async (_, make, grow) => {
    const [whole, nested] = [createStore(make()), createStore({ value: make() })];
    const views = [
      await read(whole, undefined, { format }),
      await read(nested, (s) => s.value, { format }),
    ];
    for (const size of ['1', '2']) {
      await act(() => [edit(whole, grow), edit(nested, (s) => grow(s.value))]);
      expect(views.map((view) => view.text())).toEqual([size, size]);
    }
  });
}
