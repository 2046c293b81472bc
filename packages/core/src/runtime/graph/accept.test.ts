import { describe, expect, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { abort } from '../../../test/abort';
import { draft } from '../../features/draft/index';
import { autorun, batch, collection, computed, createStore, field, reset } from '../../index';

const takeErrors = watchErrors();

const createForm = (options) =>
  createStore({ name: 'Ada', address: { city: 'London' }, tags: ['a'] }, options);

/** What Svelte compiles `$store.x = y` to. */
function edit(store, change) {
  const value = store.get();
  change(value);
  store.set(value);
}

describe('writing the object that a store holds', () => {
  test('notifies with a shallow copy, every time', () => {
    const form = createForm();
    const values = record(form);
    edit(form, (value) => (value.name = 'Grace'));
    form.update((value) => Object.assign(value, { name: 'Edith' }));
    expect(new Set(values).size).toBe(3);
    expect(form.get()).toBe(values[2]);
    expect(values[2].name).toBe('Edith');
    expect(values[2].address).toBe(values[0].address);
  });

  test('works for a writer that keeps editing its own reference', () => {
    const list = [];
    const store = createStore(list);
    const values = record(store);
    for (const item of [1, 2]) {
      list.push(item);
      store.set(list);
    }
    expect(values.slice(1)).toEqual([[1], [1, 2]]);
  });

  test('copies keep a missing prototype, symbols, and __proto__ as data', () => {
    const symbol = Symbol();
    const bare = createStore(Object.assign(Object.create(null), { [symbol]: 1 }));
    const parsed = createStore(JSON.parse('{ "__proto__": { "admin": true } }'));
    for (const store of [bare, parsed]) edit(store, () => {});
    expect([Object.getPrototypeOf(bare.get()), bare.get()[symbol]]).toEqual([null, 1]);
    expect([parsed.get().admin, Object.keys(parsed.get())]).toEqual([undefined, ['__proto__']]);
  });

  test('notifies with the same Map or instance, also through computed stores', () => {
    const map = new Map();
    const store = createStore(map);
    const alias = computed(store.get);
    const [direct, aliased] = [record(store), record(alias)];
    const sizes = record(computed(() => alias.get().size));
    edit(store, (value) => value.set('a', 1));
    expect([...direct, ...aliased].map((value) => value === map)).toEqual([true, true, true, true]);
    expect(sizes).toEqual([0, 1]);
  });

  test('notifies once in a batch', () => {
    const form = createForm();
    const values = record(form);
    batch(() => {
      edit(form, (value) => (value.name = 'Grace'));
      edit(form, (value) => value.tags.push('b'));
    });
    expect(values).toHaveLength(2);
  });

  test('is no change to a store with its own equals', () => {
    const form = createForm({ equals: Object.is });
    const values = record(form);
    edit(form, (value) => (value.name = 'Grace'));
    expect(values).toHaveLength(1);
    expect(form.get()).toBe(values[0]);
  });

  test('cannot be taken back by a transaction or by reset, which say so and leave no reader stale', () => {
    const form = createForm();
    const names = record(computed(() => form.get().name));
    abort(() => edit(form, (value) => (value.name = 'Grace')));
    expect(takeErrors()).toEqual([expect.stringContaining('keeps an edit in place')]);
    expect(() => reset(form)).toThrow('was edited in place');
    expect([form.get().name, names]).toEqual(['Grace', ['Ada', 'Grace']]);
  });
});

describe('reset takes back what an updater edited in place, with no subscriber,', () => {
  const move = (form) => ((form.address.city = 'Oslo'), form);

  test('again and again', () => {
    const form = createForm();
    for (let round = 0; round < 2; round++) {
      form.update(move);
      reset(form);
      expect(form.get()).toEqual(createForm().get());
    }
  });

  test('below a frozen root, and in what a draft left untouched', () => {
    const form = createStore(Object.freeze(createForm().get()));
    form.update(draft((value) => void value.tags.push('b')));
    form.update(move);
    reset(form);
    expect(form.get()).toEqual(createForm().get());
  });

  test('through a field, and in a whole collection', () => {
    const form = createForm();
    const forms = collection([createForm().get()], { key: ({ name }) => name });
    field(form, 'tags').update((tags) => (tags.push('b'), tags));
    forms.update((all) => (move(all[0]), all));
    [form, forms].forEach((store) => reset<unknown>(store));
    expect([form.get(), ...forms.get()]).toEqual([createForm().get(), createForm().get()]);
  });
});

test("an item's updater copies no collection, so reset says that it cannot take the edit back", () => {
  const rows = collection([{ id: 1, count: 0 }], { key: ({ id }) => id });
  rows.item(1).update((row) => (row!.count++, row));
  expect(() => reset(rows)).toThrow('was edited in place');
});

describe.each(['subscribed', 'unsubscribed'])(
  '%s computed stores over an edited object',
  (mode) => {
    const derive = (compute, options) => {
      const store = computed(compute, options);
      if (mode === 'subscribed') record(store);
      else store.get();
      return store;
    };

    test('yield copies all along a chain, with nested objects as they were', () => {
      const state = createStore({ user: { address: { city: 'London' } } });
      const user = derive(() => state.get().user);
      const address = derive(() => user.get().address);
      const city = derive(() => address.get().city);
      for (const next of ['Paris', 'Rome']) {
        const before = [user.get(), address.get()];
        edit(state, (value) => (value.user.address.city = next));
        expect(city.get()).toBe(next);
        expect(user.get()).not.toBe(before[0]);
        expect(address.get()).not.toBe(before[1]);
        expect(user.get().address).toBe(state.get().user.address);
      }
    });

    test('see through an object that a computed store built', () => {
      const form = createForm();
      const wrapped = derive(() => ({ address: form.get().address }));
      const address = derive(() => wrapped.get().address);
      const city = derive(() => address.get().city);
      edit(form, (value) => (value.address.city = 'Paris'));
      expect(city.get()).toBe('Paris');
    });

    test('see an edit that an ordinary write followed', () => {
      const form = createForm();
      const address = derive(() => form.get().address);
      const city = derive(() => address.get().city);
      batch(() => {
        edit(form, (value) => (value.address.city = 'Paris'));
        form.update((value) => ({ ...value, name: 'Grace' }));
      });
      expect(city.get()).toBe('Paris');
    });

    test('keep their copy through later ordinary writes', () => {
      const form = createForm();
      const address = derive(() => form.get().address);
      edit(form, (value) => (value.address.city = 'Paris'));
      const copy = address.get();
      form.update((value) => ({ ...value, name: 'Grace' }));
      abort(() => [form.update((value) => ({ ...value, address: {} })), address.get()]);
      if (mode === 'subscribed') expect(address.get()).toBe(copy);
      else expect(address.get()).toEqual(copy);
    });

    test('stop at an unchanged primitive', () => {
      const form = createForm();
      const name = derive(() => form.get().name);
      const greeting = derive(() => ({ text: `Hello ${name.get()}` }));
      const before = greeting.get();
      edit(form, (value) => (value.address.city = 'Paris'));
      expect(greeting.get()).toBe(before);
    });

    test('make no copy when they have their own equals', () => {
      const form = createForm();
      const address = derive(() => form.get().address, { equals: Object.is });
      edit(form, (value) => (value.address.city = 'Paris'));
      expect(address.get()).toBe(form.get().address);
    });
  },
);

test('an edit reaches subscribers and autoruns of what it may have changed, and no others', () => {
  const form = createForm();
  const address = computed(() => form.get().address);
  const addresses = record(address);
  const names = record(computed(() => form.get().name));
  const cities = [];
  autorun(() => void cities.push(address.get().city));
  edit(form, (value) => (value.address.city = 'Paris'));
  expect([addresses.length, names, cities]).toEqual([2, ['Ada'], ['London', 'Paris']]);
});

test('an edit is not lost on a computed store that threw because of it', () => {
  const form = createForm();
  const strict = createStore(true);
  const address = computed(() => {
    const { address } = form.get();
    if (strict.get() && !address.city) throw new Error('No city');
    return address;
  });
  const city = computed(() => address.get().city);
  city.get();
  edit(form, (value) => (value.address.city = ''));
  expect(address.get).toThrow('No city');
  strict.set(false);
  expect(city.get()).toBe('');
});
