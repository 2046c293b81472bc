import { expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import {
  autorun,
  batch,
  collection,
  computed,
  createScope,
  createStore,
  field,
  readonly,
  reset,
  shared,
  transaction,
  opaque,
} from '../../index';

watchErrors();

test('a store starts from its initial value in each scope, and keeps what is written there', () => {
  const count = createStore(1);
  const double = computed(() => count.get() * 2);
  count.set(5);
  const [first, second] = [createScope(), createScope()];
  first.run(() => count.set(10));
  expect([first.run(double.get), second.run(double.get), double.get()]).toEqual([20, 2, 10]);
});

test('plain data is copied, and an opaque object is shared', () => {
  const service = opaque(new (class Service {})());
  const state = createStore({ list: [1], byId: new Map([[1, { done: false }]]), service });
  createScope().run(() => {
    state.get().list.push(2);
    state.get().byId.get(1)!.done = true;
    expect(state.get().service).toBe(service);
  });
  expect(createScope().run(state.get)).toEqual({
    list: [1],
    byId: new Map([[1, { done: false }]]),
    service,
  });
});

test('seeds stores, read-only stores, computed stores and collections', () => {
  const api = createStore({ name: 'real' });
  const user = readonly(createStore('nobody'));
  const isAdmin = computed(() => false);
  const todos = collection([{ id: 1 }], { key: (todo) => todo.id });
  const fake = { name: 'fake' };
  const scope = createScope([
    [api, fake],
    [user, 'Ada'],
    [isAdmin, true],
    [todos, [{ id: 2 }]],
  ]);
  scope.run(() => {
    expect(api.get()).toBe(fake);
    expect([user.get(), isAdmin.get(), todos.keys.get()]).toEqual(['Ada', true, [2]]);
    api.set({ name: 'other' });
    reset(api);
    expect(api.get()).toBe(fake);
  });
  expect([user.get(), isAdmin.get(), todos.keys.get()]).toEqual(['nobody', false, [1]]);
});

test('refuses seeds that are not pairs of a store and a value', () => {
  const count = createStore(0);
  expect(() => createScope([count, 1] as any)).toThrow(/list of pairs/);
  expect(() => createScope([[{}, 1]] as any)).toThrow(/needs a Crosstore store/);
});

test('scopes nest, and end when their function throws', () => {
  const name = createStore('none');
  const [outer, inner] = [createScope([[name, 'outer']]), createScope([[name, 'inner']])];
  expect(outer.run(() => [inner.run(name.get), name.get()])).toEqual(['inner', 'outer']);
  expect(() => outer.run(() => JSON.parse('{'))).toThrow();
  expect(name.get()).toBe('none');
});

test('subscribers and autoruns hear their own scope, and run in it', () => {
  const count = createStore(0);
  const echo = createStore(0);
  const scope = createScope();
  const outside = record(count);
  scope.run(() => autorun(() => echo.set(count.get())));
  // The batch ends outside the scope.
  batch(() => scope.run(() => count.set(1)));
  count.set(2);
  expect([outside, scope.run(echo.get), echo.get()]).toEqual([[0, 2], 1, 0]);
});

test('start runs once in each scope, and writes there from anywhere', () => {
  const setters: ((value: number) => void)[] = [];
  const clock = createStore(0, { start: (set) => void setters.push(set) });
  const inside = createScope().run(() => record(clock));
  const outside = record(clock);
  setters[0](1);
  setters[1](2);
  expect([inside, outside]).toEqual([
    [0, 1],
    [0, 2],
  ]);
});

test('a failed transaction puts back what it wrote in a scope', () => {
  const count = createStore(0);
  const scope = createScope();
  expect(() =>
    transaction(() => {
      scope.run(() => count.set(1));
      throw new Error('No');
    }),
  ).toThrow('No');
  expect(scope.run(count.get)).toBe(0);
});

test('shared stores are created outside the scope, and have a value in each', () => {
  const user = createStore('nobody');
  const greeting = () => shared('scope/greeting', () => createStore(`Hello, ${user.get()}`));
  createScope([[user, 'Ada']]).run(() => greeting().update((text) => `${text}!`));
  expect(createScope().run(() => greeting().get())).toBe('Hello, nobody');
});

test('a copy that never imported scopes honours them', () => {
  const small = loadCopy({ index: ['createStore', 'computed'] });
  const count = small.createStore(1);
  const double = small.computed(() => count.get() * 2);
  expect([createScope([[count, 4]]).run(double.get), double.get()]).toEqual([8, 2]);
});

test('a scope copies only the stores that it touches, once', () => {
  const looks: number[] = [];
  const watched = (index) => new Proxy({}, { ownKeys: () => (looks.push(index), []) });
  const stores = Array.from({ length: 1000 }, (_, index) => createStore(watched(index)));
  const scope = createScope();
  scope.run(stores[7].get);
  expect(new Set(looks.splice(0))).toEqual(new Set([7]));
  scope.run(stores[7].get);
  expect(looks).toEqual([]);
});

test('a read-only handle of a field can be seeded', () => {
  const user = createStore({ name: 'Ada' });
  const scope = createScope([[readonly(field(user, 'name')), 'Bo']]);
  expect([scope.run(user.get), user.get()]).toEqual([{ name: 'Bo' }, { name: 'Ada' }]);
});

test('reset takes back an edit in place in a scope', () => {
  const form = createStore({ tags: [] });
  createScope().run(() => {
    form.update((value) => (value.tags.push('new'), value));
    reset(form);
    expect(form.get()).toEqual({ tags: [] });
  });
});
