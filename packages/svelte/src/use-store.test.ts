import { countedStore, watchProblems } from '@crosstore/adapter-suite';
import { batch, computed, createStore, lens } from '@crosstore/core';
import { useStore } from '@crosstore/svelte';
import { derived, get, writable } from 'svelte/store';
import { describe, expect, onTestFinished, test } from 'vitest';

watchProblems();

function record(store) {
  const values = [];
  onTestFinished(store.subscribe((value) => values.push(value)));
  return values;
}

describe.each([
  ['bare core stores', (store) => store],
  ['useStore', useStore],
  ['useStore with a selector', (store) => useStore(store, (value) => value)],
])("Svelte's helpers over %s", (_, adapt) => {
  test('get reads the value, and leaves nothing started', () => {
    const { store, counts } = countedStore(1);
    expect(get(adapt(store))).toBe(1);
    expect(counts.stops).toBe(counts.starts);
  });

  test('derived never sees half a batch', () => {
    const [a, b] = [createStore(0), createStore(0)];
    const sums = record(derived([adapt(a), adapt(b)], ([x, y]) => x + y));
    batch(() => [a.set(1), b.set(1)]);
    a.set(5);
    expect(sums).toEqual([0, 2, 6]);
  });
});

test('follows the store only while it has subscribers, and is current without', () => {
  const { store, counts } = countedStore(1);
  const adapted = useStore(store);
  expect(counts.starts).toBe(0);
  const stops = [adapted.subscribe(() => {}), adapted.subscribe(() => {})];
  for (const stop of stops) stop();
  expect(counts).toEqual({ starts: 1, stops: 1 });
  store.set(2);
  expect(adapted.current).toBe(2);
});

test('is writable only for a writable store with no selector', () => {
  const store = createStore(1);
  for (const adapted of [useStore(computed(store.get)), useStore(store, (value) => value)]) {
    expect(adapted).not.toHaveProperty('set');
    expect(() => (adapted.current = 2)).toThrow(TypeError);
  }
  useStore(store).current = 2;
  expect(store.get()).toBe(2);
});

describe('update with an edit in place', () => {
  const edit = (store, change) => useStore(store).update((value) => (change(value), value));

  class Point {
    x = 0;
    moveBy(step) {
      this.x += step;
    }
  }

  test.each([
    ['array', () => [2, 1], (list) => list.sort()],
    ['Map', () => new Map([['a', 1]]), (map) => map.set('b', 2)],
    ['Set', () => new Set([1]), (set) => set.delete(1)],
    ['Date', () => new Date(0), (date) => date.setFullYear(2000)],
    ['class instance', () => new Point(), (point) => point.moveBy(1)],
    ['object that loses a key', () => ({ a: 1, b: 2 }), (object) => delete object.a],
  ])('of a %s makes a new one, at any depth', (_, make, change) => {
    const expected = make();
    change(expected);
    const places = [
      [(value) => value, (state) => state],
      [(value) => ({ a: { b: { c: value } } }), (state) => state.a.b.c],
    ];
    for (const [wrap, find] of places) {
      const before = wrap(make());
      const store = createStore(before);
      edit(store, (state) => change(find(state)));
      expect(store.get()).toStrictEqual(wrap(expected));
      expect(before).toStrictEqual(wrap(make()));
    }
  });

  test('of an object with a #private field keeps that object, and notifies', () => {
    class Account {
      #balance = 0;
      deposit(amount) {
        return (this.#balance += amount);
      }
    }
    const account = new Account();
    const store = createStore({ account });
    const values = record(store);
    edit(store, (state) => state.account.deposit(5));
    expect(values).toHaveLength(2);
    expect(store.get().account).toBe(account);
    expect(account.deposit(0)).toBe(5);
  });

  test('that is handed back in a copy leaves the previous value alone', () => {
    const before = { tags: ['a'] };
    const store = createStore(before);
    useStore(store).update(({ tags }) => (tags.push('b'), { tags: [...tags] }));
    expect([before.tags, store.get().tags]).toEqual([['a'], ['a', 'b']]);
  });

  test('of a value with a cycle ends', () => {
    const parent = { name: 'parent', children: [] };
    parent.children.push({ parent });
    const store = createStore(parent);
    edit(store, (state) => (state.name = 'renamed'));
    expect([store.get().name, parent.name]).toEqual(['renamed', 'parent']);
  });

  test("of Svelte's own writable is immutable too", () => {
    const before = { address: { city: 'Rome' } };
    const store = writable(before);
    edit(store, (form) => (form.address.city = 'Oslo'));
    expect([before.address.city, get(store).address.city]).toEqual(['Rome', 'Oslo']);
  });
});

describe('an instance that is more than data', () => {
  class Connection {
    status = 'idle';
    open = () => (this.status = 'open');
  }

  test.each([
    ['was there from the start', (connection) => useStore(createStore({ connection }))],
    [
      'came through the adapter',
      (connection) => {
        const adapted = useStore(createStore({}));
        adapted.set({ connection });
        return adapted;
      },
    ],
  ])('is neither copied nor put back, if it %s', (_, adapt) => {
    const connection = new Connection();
    const adapted = adapt(connection);
    get(adapted).connection.open();
    adapted.update((state) => Object.assign(state, { title: 'edited' }));
    expect(get(adapted).connection).toBe(connection);
    expect(connection.status).toBe('open');
  });

  test('keeps state that is hidden in a WeakMap, as compiled #private fields are', () => {
    const amounts = new WeakMap();
    class Money {
      get amount() {
        return amounts.get(this);
      }
    }
    const price = new Money();
    amounts.set(price, 5);
    expect(get(useStore(createStore({ price }))).price.amount).toBe(5);
  });
});

test('a nested write through a lens reaches its store as an immutable update', () => {
  const first = { cents: 100 };
  const price = createStore(first);
  const form = useStore(
    lens(price, {
      get: ({ cents }) => ({ euros: cents / 100 }),
      set: ({ euros }) => ({ cents: euros * 100 }),
    }),
  );
  form.update((value) => ((value.euros = 2), value));
  expect([first, price.get(), form.current]).toEqual([
    { cents: 100 },
    { cents: 200 },
    { euros: 2 },
  ]);
});
