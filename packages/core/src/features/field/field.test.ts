import { describe, expect, test, vi } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { countSurvivors } from '../../../test/garbage';
import { record } from '../../../test/record';
import {
  batch,
  collection,
  combine,
  computed,
  createStore,
  field,
  intercept,
  readonly,
  reset,
  transaction,
} from '../../index';
import { createScope } from '../scope/create-scope';

watchErrors();

const createForm = (options) =>
  createStore(
    { name: 'Ada', address: { city: 'London', geo: { lat: 51 } }, tags: ['a', 'b'] },
    { name: 'form', ...options },
  );

describe('reading and writing', () => {
  test('a write replaces the objects along the path and shares the rest', () => {
    const form = createForm();
    const before = form.get();
    field(form, 'address', 'city').set('Oslo');
    expect(form.get().address.city).toBe('Oslo');
    expect(before.address.city).toBe('London');
    expect(form.get().tags).toBe(before.tags);
    expect(form.get().address.geo).toBe(before.address.geo);
  });

  test('an unchanged primitive writes nothing', () => {
    const form = createForm();
    const values = record(form);
    field(form, 'tags', 0).set('a');
    field(form, 'missing', 'key').set(undefined);
    expect(values).toHaveLength(1);
  });

  test('a missing parent reads as undefined, and is made by a write', () => {
    const store = createStore({ user: undefined });
    const tag = field(store, 'user', 'tags', 0);
    const values = record(tag);
    tag.set('new');
    expect(store.get()).toEqual({ user: { tags: ['new'] } });
    store.set(undefined);
    expect(values).toEqual([undefined, 'new', undefined]);
  });

  test.each([
    [null, 'the root is null'],
    [{ address: null }, 'address is null'],
  ])('a write under null throws, and changes nothing', (value, problem) => {
    const user = createStore(value);
    expect(() => field(user, 'address', 'city').set('Oslo')).toThrow(problem);
    expect(user.get()).toBe(value);
  });

  test('reaches into Maps, with keys of any kind', () => {
    const key = {};
    const store = createStore(new Map([[key, { n: 1 }]]));
    const before = store.get();
    const values = record(field(store, key, 'n'));
    field(store, key, 'n').update((n) => n + 1);
    expect(values).toEqual([1, 2]);
    expect(before.get(key)).toEqual({ n: 1 });
  });

  test('keeps class prototypes, and writes into frozen state', () => {
    class Point {
      x = 1;
      get double() {
        return this.x * 2;
      }
    }
    const store = createStore(Object.freeze({ point: Object.freeze(new Point()) }));
    field(store, 'point', 'x').set(4);
    expect(store.get().point).toBeInstanceOf(Point);
    expect(store.get().point.double).toBe(8);
  });

  test('keys are data', () => {
    const store = createStore({ list: [] });
    expect(field(store, '__proto__').get()).toBeUndefined();
    expect(field(store, 'list', 'constructor').get()).toBeUndefined();
    field(store, '__proto__', 'polluted').set(true);
    field(store, 'constructor', 'prototype', 'polluted').set(true);
    field(store, 'list', '__proto__', 'polluted').set(true);
    expect({}.polluted ?? [].polluted).toBeUndefined();
    expect(Object.getPrototypeOf(store.get())).toBe(Object.prototype);
    expect(field(store, '__proto__', 'polluted').get()).toBe(true);
  });

  test('reset writes the initial value of that path alone', () => {
    const form = createForm();
    form.update((value) => ({ ...value, name: 'Grace', tags: [] }));
    reset(field(form, 'tags'));
    expect(form.get()).toMatchObject({ name: 'Grace', tags: ['a', 'b'] });
  });
});

describe('bad input', () => {
  class Secret {
    #code = 1;
    get code() {
      return this.#code;
    }
  }
  const value = {
    name: 'Ada',
    secret: new Secret(),
    get upper() {
      return this.name.toUpperCase();
    },
  };

  test.each([
    [['name', 'first'], 'store "user" cannot write name.first, because name is a string.'],
    [['secret', 'other'], 'because secret is an object that cannot be copied'],
    [['upper'], 'store "user" cannot write upper, because upper has only a getter.'],
  ])('a write to %j is refused', (path, message) => {
    const store = createStore(value, { name: 'user' });
    expect(() => field(store, ...path).set('x')).toThrow(message);
    expect(store.get()).toBe(value);
  });

  test.each(['id', 'text'])('a write to the %s of an absent item makes none', (key) => {
    const todos = collection([], { key: (todo) => todo.id, name: 'todos' });
    expect(() => field(todos.item('a'), key).set('a')).toThrow('store "todos" has no such item');
    expect(todos.get()).toEqual([]);
  });

  test('something that is no store is refused', () => {
    expect(() => field({ a: 1 }, 'a')).toThrow('field() needs a Crosstore store');
  });
});

describe('waking', () => {
  test('a write wakes its ancestors and what changed below it', () => {
    const form = createForm();
    const [name, address, city, lat] = [
      ['name'],
      ['address'],
      ['address', 'city'],
      ['address', 'geo', 'lat'],
    ].map((path) => record(field(form, ...path)));
    field(form, 'address', 'geo').set({ lat: 60 });
    expect([name.length, address.length, city.length]).toEqual([1, 2, 1]);
    expect(lat).toEqual([51, 60]);
  });

  test('a write looks at no other path', () => {
    const store = createStore(new Map(Array.from({ length: 1000 }, (_, id) => [id, { n: 0 }])));
    const rows = Array.from({ length: 1000 }, (_, id) => record(field(store, id, 'n')));
    const lookUp = vi.spyOn(Map.prototype, 'get');
    field(store, 7, 'n').set(1);
    const lookUps = lookUp.mock.calls.length;
    lookUp.mockRestore();
    expect(lookUps).toBeLessThan(50);
    expect(rows.filter((values) => values.length > 1)).toEqual([[0, 1]]);
  });

  test("over an array, one row's edit visits that row's subscriber alone", () => {
    const visited = new Set();
    const watched = (id) =>
      new Proxy(
        { n: 0 },
        {
          get: (row, key) => (visited.add(id), row[key]),
          getOwnPropertyDescriptor(row, key) {
            visited.add(id);
            return Reflect.getOwnPropertyDescriptor(row, key);
          },
        },
      );
    const store = createStore(Array.from({ length: 10_000 }, (_, id) => watched(id)));
    const rows = store.get().map((_, id) => record(field(store, id, 'n')));
    visited.clear();
    const lookUp = vi.spyOn(Object, 'hasOwn');
    field(store, 7, 'n').set(1);
    const lookUps = lookUp.mock.calls.length;
    lookUp.mockRestore();
    expect(lookUps).toBeLessThan(50);
    expect([...visited]).toEqual([7]);
    expect(rows.filter((values) => values.length > 1)).toEqual([[0, 1]]);
  });

  test('a write that an interceptor altered wakes what really changed', () => {
    const form = createForm();
    const names = record(field(form, 'name'));
    intercept(form, ({ value }, next) => next({ ...value, name: 'Altered' }));
    field(form, 'tags', 0).set('z');
    expect(names).toEqual(['Ada', 'Altered']);
  });

  test('a getter follows its siblings, and a setter wakes those that it writes', () => {
    const store = createStore({
      celsius: 0,
      get kelvin() {
        return this.celsius + 273;
      },
      set kelvin(kelvin) {
        this.celsius = kelvin - 273;
      },
      get summary() {
        return { isFrozen: this.celsius <= 0 };
      },
    });
    const kelvin = record(field(store, 'kelvin'));
    const celsius = record(field(store, 'celsius'));
    const frozen = record(field(store, 'summary', 'isFrozen'));
    field(store, 'celsius').set(10);
    field(store, 'kelvin').set(0);
    expect(kelvin).toEqual([273, 283, 0]);
    expect(celsius).toEqual([0, 10, -273]);
    expect(frozen).toEqual([true, false, true]);
  });

  test("an array's length and its items follow each other", () => {
    const list = createStore(['a']);
    const lengths = record(field(list, 'length'));
    const seconds = record(field(list, 1));
    field(list, '1').set('b');
    field(list, 'length').set(1);
    expect(lengths).toEqual([1, 2, 1]);
    expect(seconds).toEqual([undefined, 'b', undefined]);
  });

  test('a field starts its store, and sees what the start wrote', () => {
    const stop = vi.fn();
    const start = vi.fn((set) => (set({ a: 1, b: 1 }), stop));
    const store = createStore({ a: 0, b: 0 }, { start });
    expect(field(store, 'a').get()).toBe(0);
    const run = vi.fn();
    const stops = [field(store, 'a').subscribe(run), field(store, 'b').subscribe(run)];
    expect(run.mock.calls).toEqual([[1], [1]]);
    stops[0]();
    expect(stop).not.toHaveBeenCalled();
    stops[1]();
    expect([start.mock.calls.length, stop.mock.calls.length]).toEqual([1, 1]);
  });

  test('is fresh inside a batch, and silent about what was taken back', () => {
    const form = createForm();
    const city = field(form, 'address', 'city');
    const shout = computed(() => city.get().toUpperCase());
    const values = record(shout);
    batch(() => {
      city.set('Oslo');
      expect(shout.get()).toBe('OSLO');
      city.set('London');
    });
    expect(() =>
      transaction(() => {
        city.set('Rome');
        expect(shout.get()).toBe('ROME');
        throw new Error('No');
      }),
    ).toThrow('No');
    expect(shout.get()).toBe('LONDON');
    expect(values).toEqual(['LONDON']);
  });
});

describe('in-place edits', () => {
  test('an edit of the store reaches its fields', () => {
    const form = createForm();
    const [names, cities, addresses] = [['name'], ['address', 'city'], ['address']].map((path) =>
      record(field(form, ...path)),
    );
    form.get().address.city = 'Oslo';
    form.set(form.get());
    expect(names).toEqual(['Ada']);
    expect(cities).toEqual(['London', 'Oslo']);
    expect(addresses).toHaveLength(2);
    expect(addresses[1]).not.toBe(addresses[0]);
  });

  test('an edit of a field reaches every reader, at any depth, and no field beside it', () => {
    const form = createForm();
    const address = field(form, 'address');
    const readers = [form, address, field(address, 'geo'), computed(() => form.get().address.geo)];
    const seen = readers.map(record);
    const lats = record(field(address, 'geo', 'lat'));
    const tags = record(field(form, 'tags'));
    for (const lat of [1, 2]) {
      address.get().geo.lat = lat;
      address.set(address.get());
    }
    expect(seen.map((values) => new Set(values).size)).toEqual([3, 3, 3, 3]);
    expect(lats).toEqual([51, 1, 2]);
    form.update((value) => ({ ...value, name: 'Grace' }));
    expect(tags).toHaveLength(1);
  });

  test('an edit of the copy that a field hands out is kept', () => {
    const form = createForm();
    const address = field(form, 'address');
    record(address);
    form.set(form.get());
    address.get().city = 'Oslo';
    address.set(address.get());
    expect(form.get().address.city).toBe('Oslo');
  });

  test("an edit below a collection's item wakes that item alone", () => {
    const rows = collection(
      [1, 2].map((id) => ({ id, meta: { geo: { lat: 0 } } })),
      { key: (row) => row.id },
    );
    const meta = field(rows.item(1), 'meta');
    const [geos, others] = [field(meta, 'geo'), rows.item(2)].map(record);
    meta.get().geo.lat = 1;
    meta.set(meta.get());
    expect(new Set(geos).size).toBe(2);
    expect(others).toHaveLength(1);
  });

  test('a store with its own equals has none', () => {
    const form = createForm({ equals: Object.is });
    const values = record(form);
    field(form, 'address').update((address) => address);
    expect(values).toHaveLength(1);
  });
});

describe('the parent', () => {
  test('a read-only one gives a read-only field, even while a writable one is live', () => {
    const form = createForm();
    record(field(form, 'address', 'city'));
    expect(field(readonly(form), 'address', 'city').set).toBeUndefined();
    expect(field(readonly(field(form, 'address')), 'city').set).toBeUndefined();
    const copy = field(computed(form.get), 'name');
    expect([copy.get(), copy.set]).toEqual(['Ada', undefined]);
  });

  test('a set of its own is honoured, on a store and on a field', () => {
    const form = createForm();
    const address = field(form, 'address');
    record(field(address, 'city'));
    const setForm = vi.fn(form.set);
    const setAddress = vi.fn(address.set);
    field({ ...form, set: setForm }, 'address', 'city').set('Oslo');
    field({ ...address, set: setAddress }, 'city').set('Rome');
    expect([setForm.mock.calls.length, setAddress.mock.calls.length]).toEqual([1, 1]);
    expect(form.get().address.city).toBe('Rome');
  });

  test("a combined store's and a collection's item are written through", () => {
    const form = createForm();
    const rows = collection([{ id: 1, text: 'a' }], { key: (row) => row.id });
    const text = field(combine({ form, row: rows.item(1) }), 'row', 'text');
    const values = record(text);
    text.set('b');
    expect(rows.get()).toEqual([{ id: 1, text: 'b' }]);
    expect(values).toEqual(['a', 'b']);
  });
});

describe('handles', () => {
  test.each([
    ['a store', () => createForm()],
    ['a computed store', () => computed(createForm().get)],
  ])('a live path of %s has one handle, by any spelling', (_, create) => {
    const form = create();
    const city = field(form, 'address', 'city');
    record(city);
    expect(field(form, 'address', 'city')).toBe(city);
    expect(field(field(form, 'address'), 'city')).toBe(city);
  });

  test('nothing of an unused field is held', async () => {
    const store = createStore(new Map());
    record(field(store, 'kept'));
    const key = (() => {
      const object = {};
      field(store, object, 'deep').subscribe(() => {})();
      return new WeakRef(object);
    })();
    expect(await countSurvivors([key])).toBe(0);
    expect(store.get().size).toBe(0);
  });
});

test('each scope has its own values and subscribers', () => {
  const form = createForm();
  const city = field(form, 'address', 'city');
  const outside = record(city);
  const scope = createScope([[city, 'Seed']]);
  const inside = scope.run(() => record(city));
  scope.run(() => city.set('Oslo'));
  city.set('Rome');
  expect(inside).toEqual(['Seed', 'Oslo']);
  expect(outside).toEqual(['London', 'Rome']);
});

test("copies of the library share a store's live paths", () => {
  const small = loadCopy({ index: ['createStore'] });
  const [one, two] = [loadCopy(), loadCopy()];
  const store = small.createStore({ a: { b: 0 }, c: 0 });
  const b = one.field(store, 'a', 'b');
  const stop = b.subscribe(() => {});
  const values = [record(two.field(store, 'c')), record(two.field(store, 'a'))];
  expect(two.field(two.field(store, 'a'), 'b')).toBe(b);
  b.set(1);
  stop();
  store.update((value) => ({ ...value, c: 2 }));
  expect(values).toEqual([
    [0, 2],
    [{ b: 0 }, { b: 1 }],
  ]);
});
