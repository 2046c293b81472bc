import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { memoryStorage, visit } from '../../test/storages';
import { registerClass } from '../codec/index';
import { createStore, field, mutable, patch, undoable } from '../index';

const classes = {
  'methods alone': 'class { #c; constructor(c) { this.#c = c } cents() { return this.#c } }',
  'a public field and a getter': `class {
    #c; currency = 'EUR';
    constructor(c) { this.#c = c }
    get amount() { return this.#c / 100 }
    cents() { return this.#c }
  }`,
};

describe.each(['es2022', 'es2020'])('#private fields compiled for %s', (target) => {
  describe.each(Object.entries(classes))('in a class with %s', (name, source) => {
    const { code } = transformSync(`var Money = ${source}`, { target, minify: true });
    const Money = new Function(`${code}; return Money`)();
    registerClass(`${target}/${name.replaceAll(' ', '-')}`, Money, {
      encode: (sum) => sum.cents(),
      decode: (cents) => new Money(cents),
    });

    test('survive a reload', async () => {
      const storage = memoryStorage();
      const { store, flush } = visit({ price: new Money(0) }, storage);
      store.set({ price: new Money(250) });
      await flush();
      expect(
        visit({ price: new Money(0) }, storage)
          .store.get()
          .price.cents(),
      ).toBe(250);
    });

    test('are undone', () => {
      const store = createStore({ price: new Money(1) });
      const history = undoable(store);
      store.set({ price: new Money(250) });
      history.undo();
      expect(store.get().price.cents()).toBe(1);
    });
  });
});

test('an instance with no field yet, and no method, can still be written through a path', () => {
  class Preferences {}
  const store = createStore(new Preferences());
  field(store, 'theme').set('dark');
  expect(store.get()).toStrictEqual(Object.assign(new Preferences(), { theme: 'dark' }));
});

test('a class whose fields are all optional is data, though its first instance has none', () => {
  class Filter {
    declare text?: string;
    constructor(fields = {}) {
      Object.assign(this, fields);
    }
    isEmpty() {
      return !this.text;
    }
  }
  const empty = new Filter();
  const store = createStore({ filter: empty });
  mutable(store).filter.text = 'mug';
  expect(empty.isEmpty()).toBe(true);
  expect(store.get().filter).toStrictEqual(new Filter({ text: 'mug' }));
  field(store, 'filter', 'text').set('');
  expect(store.get().filter.isEmpty()).toBe(true);
});

test('a getter that fails on the instance itself is no sign of private fields', () => {
  class Order {
    lines = [];
    get first() {
      return this.lines[0].name;
    }
  }
  const store = createStore(new Order());
  field(store, 'lines').set([{ name: 'Mug' }]);
  expect(store.get().first).toBe('Mug');
});

test.each([
  ['an empty one', true],
  ['a filled one', false],
])('an instance is judged by itself, when %s was seen first', (_, isEmptyFirst) => {
  class Form {
    save() {
      return structuredClone(this);
    }
  }
  const [empty, filled] = [new Form(), Object.assign(new Form(), { name: 'Ada' })];
  for (const form of isEmptyFirst ? [empty, filled] : [filled, empty]) {
    void mutable(createStore({ form })).form;
  }
  const store = createStore(filled);
  patch(store, { name: 'Grace' });
  expect(store.get().save()).toEqual({ name: 'Grace' });
  expect(mutable(createStore({ empty })).empty).toBe(empty);
});

test('private fields are found, though the first instance seen did not read them', () => {
  const source =
    'var Sum = class { #c = 1; open = false; get cents() { return this.open && this.#c } }';
  const Sum = new Function(`${transformSync(source, { target: 'es2020' }).code}; return Sum`)();
  const state = mutable(
    createStore({ shut: new Sum(), open: Object.assign(new Sum(), { open: true }) }),
  );
  expect([state.shut.cents, state.open.cents]).toEqual([false, 1]);
});
