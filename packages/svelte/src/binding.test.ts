import { deepFreeze, watchProblems } from '@crosstore/adapter-suite';
import { batch, createStore, intercept, lens, reset, transaction } from '@crosstore/core';
import { useStore } from '@crosstore/svelte';
import { cleanup, fireEvent, render } from '@testing-library/svelte';
import { tick } from 'svelte';
import { afterEach, describe, expect, test } from 'vitest';
import { type } from '../test/inputs';
import Form from '../test/legacy/Form.svelte';

watchProblems();
afterEach(cleanup);

function mountForm(adapt, prepare = (state) => state) {
  const sizes = [{ label: 'S' }, { label: 'L' }];
  const rows = [1, 2].map((id) => ({ id, text: `row ${id}` }));
  const store = createStore(
    prepare({ address: { city: 'Rome' }, count: 0, tags: [], rows, size: sizes[0] }),
  );
  const values = [];
  store.subscribe((value) => values.push(value));
  const { container, component } = render(Form, { form: adapt(store), sizes });
  return {
    store,
    values,
    sizes,
    input: (name) => container.querySelector(`[name=${name}]`),
    text: () => container.querySelector('output').textContent.trim(),
    run: (job) => (component.run(job), tick()),
  };
}

describe.each([
  ['a bare core store', (store) => store],
  ['useStore', useStore],
  [
    'a bare lens',
    (store) => lens(store, { get: (all) => ({ ...all }), set: (all) => ({ ...all }) }),
  ],
])('%s', (_, adapt) => {
  test('binds a nested value both ways', async () => {
    const { store, input, text } = mountForm(adapt);
    await type(input('city'), 'Oslo');
    expect([store.get().address.city, text()]).toEqual(['Oslo', 'Oslo 0']);
    store.update((form) => ({ ...form, address: { city: 'Lima' } }));
    await tick();
    expect(input('city').value).toBe('Lima');
  });

  test('binds the rows of a keyed list, and keeps their elements', async () => {
    const { store, input } = mountForm(adapt);
    const second = input('row2');
    for (const text of ['x', 'xy']) await type(second, text);
    await type(input('row1'), 'z');
    expect(store.get().rows.map((row) => row.text)).toEqual(['z', 'xy']);
    expect(input('row2')).toBe(second);
  });

  test('binds a group of checkboxes', async () => {
    const { store, input } = mountForm(adapt);
    for (const tag of ['a', 'b', 'a']) await fireEvent.click(input(tag));
    expect(store.get().tags).toEqual(['b']);
  });

  test('binds a select of objects, which keeps its option through other edits', async () => {
    const { store, input, sizes } = mountForm(adapt);
    expect(input('size').selectedIndex).toBe(0);
    input('size').selectedIndex = 1;
    await fireEvent.change(input('size'));
    await type(input('city'), 'Oslo');
    expect(store.get().size).toBe(sizes[1]);
    expect(input('size').selectedIndex).toBe(1);
  });

  test('assignments in a batch build on each other, and notify once', async () => {
    const { values, run, text } = mountForm(adapt);
    await run((form) =>
      batch(() => [form.count(), form.move('Oslo'), form.count(), form.tag('a')]),
    );
    expect([text(), values.length]).toEqual(['Oslo 2 a', 2]);
  });
});

describe('nested writes through useStore', () => {
  test.each([
    ['plain', undefined],
    ['frozen', deepFreeze],
  ])('to %s state are immutable, and share untouched branches', async (_, prepare) => {
    const { values, input, run } = mountForm(useStore, prepare);
    const before = structuredClone(values[0]);
    await type(input('city'), 'Oslo');
    await type(input('row2'), 'edited');
    await run((form) => form.tag('a'));

    const [first, moved, edited, tagged] = values;
    expect(values).toHaveLength(4);
    expect(first).toEqual(before);
    expect(moved).toEqual({ ...before, address: { city: 'Oslo' } });
    expect(moved.rows).toBe(first.rows);
    expect(edited.address).toBe(moved.address);
    expect(edited.rows[0]).toBe(first.rows[0]);
    expect([edited.rows[1].text, edited.tags, tagged.tags]).toEqual(['edited', [], ['a']]);
  });

  test('that change nothing notify nobody', async () => {
    const { values, run } = mountForm(useStore);
    await run((form) => form.move('Rome'));
    expect(values).toHaveLength(1);
  });

  test('are taken back by reset', async () => {
    const { store, input } = mountForm(useStore);
    await type(input('city'), 'Oslo');
    reset(store);
    await tick();
    expect(input('city').value).toBe('Rome');
  });

  test('are taken back by a failed transaction, in the component too', async () => {
    const { store, values, run, text } = mountForm(useStore);
    await run((form) => {
      const failing = () => {
        form.move('Oslo');
        throw new Error('no');
      };
      expect(() => transaction(failing)).toThrow('no');
    });
    expect([store.get().address.city, text(), values.length]).toEqual(['Rome', 'Rome 0', 1]);
    await run((form) => form.count());
    expect(text()).toBe('Rome 1');
  });

  test('that are dropped leave the input as it was', async () => {
    const { store, input } = mountForm(useStore);
    intercept(store, () => {});
    await type(input('city'), 'Oslo');
    await tick();
    expect([store.get().address.city, input('city').value]).toEqual(['Rome', 'Rome']);
  });

  test('that are refused throw to the writer, and leave no trace', async () => {
    const { store, run, text } = mountForm(useStore);
    intercept(store, () => {
      throw new Error('refused');
    });
    await run((form) => expect(() => form.move('Oslo')).toThrow('refused'));
    expect([store.get().address.city, text()]).toEqual(['Rome', 'Rome 0']);
  });
});
