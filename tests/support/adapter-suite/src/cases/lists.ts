import {
  batch,
  collection,
  computed,
  createStore,
  field,
  patch,
  shallowEqual,
} from '@crosstore/core';
import { describe, expect, test } from 'vitest';
import type { Bench } from '../bench';

const rowsOf = (size) => Array.from({ length: size }, (_, id) => ({ id, text: `${id};` }));
const key = (row) => row.id;

/** Each row asks for its store as it renders, as a user's component does. */
const models = {
  'a collection'(rows) {
    const list = collection(rows, { key });
    return { list, ids: list.keys, itemOf: list.item };
  },
  'a sorted collection'(rows) {
    const list = collection(rows, { key, compare: (a, b) => a.id - b.id });
    return { list, ids: list.keys, itemOf: list.item };
  },
  'fields of an array'(rows) {
    const list = createStore(rows);
    const ids = computed(() => [...list.get().keys()], { equals: shallowEqual });
    return { list, ids, itemOf: (index) => field(list, index) };
  },
};

export function lists({ act, mount }: Bench) {
  async function mountList({ ids, itemOf }) {
    let listRenders = 0;
    const listed = (value) => (listRenders++, value);
    const view = await mount('List', { ids, itemOf, listed, format: (row) => row?.text ?? '' });
    expect(view.takeRenders()).toHaveLength(ids.get().length);
    expect(listRenders).toBe(1);
    return { ...view, listUpdates: () => listRenders - 1 };
  }

  describe.each(Object.keys(models))('over %s', (name) => {
    test.each([
      ['its store', ({ itemOf }) => itemOf(7).set({ id: 7, text: 'edited' })],
      ['a patch', ({ itemOf }) => patch(itemOf(7), { text: 'edited' })],
      ['a field', ({ itemOf }) => field(itemOf(7), 'text').set('edited')],
      ['the array', ({ list }) => list.update((rows) => rows.with(7, { id: 7, text: 'edited' }))],
    ])("one row's edit through %s renders that row, and not the list", async (_, edit) => {
      const model = models[name](rowsOf(50));
      const view = await mountList(model);
      await act(() => edit(model));
      expect(view.takeRenders()).toEqual(['edited']);
      expect(view.listUpdates()).toBe(0);
      expect(view.text()).toContain('6;edited8;');
    });

    test('a batch renders each row that it changed, once', async () => {
      const model = models[name](rowsOf(50));
      const view = await mountList(model);
      const write = (id, text) => patch(model.itemOf(id), { text });
      await act(() => batch(() => [write(1, 'a'), write(1, 'b'), write(2, '2;'), write(3, 'c')]));
      expect(view.takeRenders().sort()).toEqual(['b', 'c']);
      expect(view.listUpdates()).toBe(0);
    });

    test('a new row renders the list and itself', async () => {
      const model = models[name](rowsOf(3));
      const view = await mountList(model);
      await act(() => model.itemOf(3).set({ id: 3, text: 'new' }));
      expect(view.takeRenders()).toEqual(['new']);
      expect(view.listUpdates()).toBe(1);
      expect(view.text()).toBe('0;1;2;new');
    });
  });

  test('moving and removing the rows of a collection renders none that stay', async () => {
    const model = models['a collection'](rowsOf(4));
    const view = await mountList(model);
    await act(() => model.list.update((rows) => rows.toReversed()));
    await act(() => model.list.remove(2));
    // The row that goes may first render its absent item.
    expect(view.takeRenders().filter(Boolean)).toEqual([]);
    expect(view.text()).toBe('3;1;0;');
    expect(view.caught).toEqual([]);
  });
}
