import { deepFreeze, watchProblems } from '@crosstore/adapter-suite';
import {
  batch,
  collection,
  combine,
  createStore,
  field,
  intercept,
  lens,
  reset,
  transaction,
  validate,
} from '@crosstore/core';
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

describe.each([
  ['a bare store', (initial) => createStore(initial)],
  ['a bare field', (initial) => field(createStore({ initial }), 'initial')],
  ['a bare item', (initial) => collection([initial], { key: () => 1 }).item(1)],
  [
    'a bare combined store',
    (initial) =>
      combine(
        Object.fromEntries(Object.keys(initial).map((key) => [key, createStore(initial[key])])),
      ),
  ],
])('an edit in place of %s', (_, create) => {
  const blank = () => ({ address: { city: '' }, count: 0, tags: [], rows: [], size: null });
  function mount(form = create(blank())) {
    const { container, component } = render(Form, { form, sizes: [] });
    return {
      form,
      city: container.querySelector('[name=city]'),
      text: () => container.querySelector('output').textContent.trim(),
      run: (job) => (component.run(job), tick()),
    };
  }
  const isGood = ({ address, count, tags }) => address.city !== 'bad' && count < 2 && !tags.length;
  const schema = {
    '~standard': {
      version: 1,
      validate: (value) => (isGood(value) ? { value } : { issues: [{ message: 'bad' }] }),
    },
  };

  test('is taken back by reset, each time', async () => {
    const { form, city, run } = mount();
    for (const text of ['Oslo', 'Lima']) {
      await type(city, text);
      await run((actions) => actions.tag('a'));
      reset(form);
      await tick();
      expect([form.get(), city.value]).toEqual([blank(), '']);
    }
  });

  test('that validate refuses leaves the last good value', async () => {
    const { form, city, run, text } = mount();
    validate(form, schema);
    await type(city, 'Oslo');
    await run(({ count }) => count());
    for (const edit of [({ move }) => move('bad'), ({ count }) => count(), ({ tag }) => tag('a')]) {
      await run((actions) => expect(() => edit(actions)).toThrow('refused'));
      expect(form.get()).toEqual({ ...blank(), address: { city: 'Oslo' }, count: 1 });
      expect(text()).toBe('Oslo 1');
    }
  });

  test('that an interceptor drops leaves the last good value, in the input too', async () => {
    const { form, city } = mount();
    intercept(form, ({ value }, next) => isGood(value) && next(value));
    for (const text of ['Oslo', 'bad']) await type(city, text);
    await tick();
    expect([form.get().address.city, city.value]).toEqual(['Oslo', 'Oslo']);
  });

  test('shows an interceptor the previous value, and applies when it is passed on', async () => {
    const { form, city } = mount();
    const held = [];
    intercept(form, (write, next) => held.push({ ...write, next }));
    await type(city, 'Oslo');
    const [{ value, previous, next }] = held;
    expect([value, previous, form.get()].map(({ address }) => address.city)).toEqual([
      'Oslo',
      '',
      '',
    ]);
    next(value);
    await tick();
    expect([form.get().address.city, city.value]).toEqual(['Oslo', 'Oslo']);
  });

  test('made before anything subscribed makes reset throw', () => {
    const form = create(blank());
    const value = form.get();
    value.address.city = 'Oslo';
    form.set(value);
    mount(form);
    expect(() => reset(form)).toThrow('was edited in place');
  });
});

test('an edit of a bare item that validate with each refuses leaves the last good item', async () => {
  const first = { address: { city: '' }, count: 0, tags: [], rows: [] };
  const rows = collection([first], { key: () => 1 });
  const check = (value) =>
    value.count > 1 || value.address.city === 'bad' ? { issues: [{ message: 'bad' }] } : { value };
  validate(rows, { '~standard': { version: 1, validate: check } }, { each: true });
  const { container, component } = render(Form, { form: rows.item(1), sizes: [] });
  component.run(({ count, move }) => {
    count();
    move('Oslo');
    expect(count).toThrow('refused');
    expect(() => move('bad')).toThrow('refused');
  });
  await tick();
  expect(rows.get()).toMatchObject([{ address: { city: 'Oslo' }, count: 1 }]);
  expect(container.querySelector('output').textContent.trim()).toBe('Oslo 1');
});
