// Each kind of value, through every feature that copies, compares or looks into values.

import { runInNewContext } from 'node:vm';
import { atom } from 'nanostores';
import { createStore as createReduxStore } from 'redux';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { bound, meet } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { Network } from '../../test/network';
import { record } from '../../test/record';
import { idle, memoryStorage, visit } from '../../test/storages';
import { draft } from '../features/draft/index';
import {
  createScope,
  createStore,
  field,
  mutable,
  opaque,
  patch,
  reducers,
  shallowEqual,
  undoable,
} from '../index';

const takeErrors = watchErrors();
const foreign = runInNewContext('({ Map, Set, Date, Array, Object })');

interface Row {
  /** A value that holds the number `n`. */
  make(n: number): any;
  read(value: any): number;
  /** Changes it in place to hold 2. Absent for what is only ever replaced. */
  edit?(value: any): unknown;
  /** The key of the number, if a path reaches it. */
  key?: unknown;
  /** Whether it has a text form. */
  isPortable: boolean;
}

const object = (make: Row['make'], isPortable = true): Row => ({
  make,
  read: (value) => value.n,
  edit: (value) => (value.n = 2),
  key: 'n',
  isPortable,
});
const map = (make: Row['make']): Row => ({
  make,
  read: (value) => value.get('n'),
  edit: (value) => value.set('n', 2),
  key: 'n',
  isPortable: true,
});
const set = (Type: SetConstructor): Row => ({
  make: (n) => new Type([n]),
  read: (value) => [...value][0],
  edit: (value) => (value.clear(), value.add(2)),
  isPortable: true,
});
const array = (make: Row['make']): Row => ({
  make,
  read: (value) => value[0],
  edit: (value) => value.splice(0, 1, 2),
  key: 0,
  isPortable: true,
});
const date = (Type: DateConstructor): Row => ({
  make: (n) => new Type(n),
  read: (value) => value.getTime(),
  isPortable: true,
});
const withMethods = (...names: string[]): Row => {
  const methods = Object.fromEntries(names.map((name) => [name, () => {}]));
  return object((n) => ({ n, ...methods }), false);
};

class Newsletter {
  constructor(public n: number) {}
  subscribe() {}
}

const data: Record<string, Row> = {
  'a plain object': object((n) => ({ n })),
  'a frozen object': object((n) => Object.freeze({ n })),
  "another realm's object": object((n) => Object.assign(new foreign.Object(), { n })),
  'an object with subscribe': withMethods('subscribe'),
  'an object with then': withMethods('then'),
  'an object with get': withMethods('get'),
  'an object with all three': withMethods('subscribe', 'then', 'get'),
  'an instance with subscribe': object((n) => new Newsletter(n), false),
  'a frozen array': array((n) => Object.freeze([n])),
  "another realm's array": array((n) => foreign.Array.of(n)),
  'a Map': map((n) => new Map([['n', n]])),
  "another realm's Map": map((n) => new foreign.Map([['n', n]])),
  "another realm's frozen Map": map((n) => Object.freeze(new foreign.Map([['n', n]]))),
  'a Set': set(Set),
  "another realm's Set": set(foreign.Set),
  'a Date': date(Date),
  "another realm's Date": date(foreign.Date),
};

/** Reading a property of this fails the test. */
const untouchable = () =>
  new Proxy({}, { get: () => expect.unreachable(), ownKeys: () => expect.unreachable() });

const references: Record<string, () => any> = {
  'an opaque object': () => opaque({ n: 1, inner: untouchable() }),
  'a frozen opaque object': () => opaque(Object.freeze({ n: 1, inner: untouchable() })),
  'an opaque instance': () => opaque(Object.assign(new Newsletter(1), { inner: untouchable() })),
  'an opaque array': () => opaque([untouchable()]),
  'an opaque Map': () => opaque(new Map([['n', untouchable()]])),
  'a store': () => createStore(1),
  'a Nano store': () => atom(1),
  'a Redux store': () => createReduxStore(() => 1),
  'a BehaviorSubject': () => new BehaviorSubject(1),
};

const refusal = expect.stringContaining('cannot be turned into text');

describe.each(Object.entries(data))('%s', (_, { make, read, edit, key, isPortable }) => {
  const state = (n = 1) => ({ value: make(n), other: 0 });
  const numberIn = (store) => read(store.get().value);
  /** Writes 2 by the finest route that there is. */
  const write = (store) => (edit ? edit(mutable(store).value) : field(store, 'value').set(make(2)));

  function expectImmutableWrite(change) {
    const first = state();
    const store = createStore(first);
    const states = record(store);
    change(store);
    expect([read(first.value), numberIn(store), states.length > 1]).toEqual([1, 2, true]);
    expect(store.get().value.constructor.name).toBe(first.value.constructor.name);
  }

  test('field', () =>
    expectImmutableWrite((store) => {
      if (key === undefined) return field(store, 'value').set(make(2));
      const numbers = record(field(store, 'value', key));
      field(store, 'value', key).set(2);
      expect(numbers).toEqual([1, 2]);
    }));

  test('patch', () =>
    expectImmutableWrite((store) => {
      if ('n' in store.get().value) return patch(field(store, 'value'), { n: 2 });
      expect(() => patch(field(store, 'value'), { n: 2 })).toThrow('holds no object');
      patch(store, { value: make(2) });
    }));

  test('mutable', () =>
    expectImmutableWrite((store) => {
      expect(read(mutable(store).value)).toBe(1);
      write(store);
    }));

  test('draft', () => {
    const recipe = (value) => (edit ? (edit(value), value) : make(2));
    expectImmutableWrite((store) => {
      const before = store.get();
      store.update(draft((current) => void read(current.value)));
      expect(store.get()).toBe(before);
      store.update(draft((current) => void (current.value = recipe(current.value))));
    });
    expectImmutableWrite((store) =>
      reducers(field(store, 'value'), { run: edit ? draft(recipe) : recipe }).run(),
    );
    expect(Object.hasOwn(Map, Symbol.hasInstance)).toBe(false);
  });

  test('shallowEqual', () =>
    expect([1, 2].map((n) => shallowEqual(make(1), make(n)))).toEqual([
      !(make(1) instanceof Newsletter),
      false,
    ]));

  test('undo', () => {
    const store = createStore(state());
    const history = undoable(store);
    store.set(state());
    expect(history.canUndo.get()).toBe(false);
    write(store);
    history.jump(-2);
    expect(numberIn(store)).toBe(1);
    history.jump(2);
    expect(numberIn(store)).toBe(2);
  });

  test('scopes', () => {
    const store = createStore(state());
    const scope = createScope();
    scope.run(() => write(store));
    const numbers = [scope, createScope()].map(({ run }) => run(() => numberIn(store)));
    expect([...numbers, numberIn(store)]).toEqual([2, 1, 1]);
  });

  if (!isPortable) {
    test('persist, sync and Yjs report its method or its class', () =>
      expectRefused(() => make(1)));
    return;
  }

  test('persist', async () => {
    const storage = memoryStorage();
    const { store, flush } = visit(state(), storage);
    write(store);
    await flush();
    expect(numberIn(visit(state(), storage).store)).toBe(2);
  });

  test('sync', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore(state()));
    write(a.store);
    network.settle();
    expect(numberIn(b.store)).toBe(2);
    b.store.set(state(3));
    network.settle();
    expect([numberIn(a.store), a.errors, b.errors]).toEqual([3, [], []]);
  });

  test('Yjs', () => {
    const [a, b] = [bound(createStore(state())), bound(createStore(state()))];
    write(a.store);
    meet(a, b);
    expect(numberIn(b.store)).toBe(2);
    b.store.set(state(3));
    meet(a, b);
    expect(numberIn(a.store)).toBe(3);
  });
});

describe.each(Object.entries(references))('%s is one value to', (_, make) => {
  function setUp() {
    const value = make();
    const store = createStore({ value, other: 0 });
    return { store, isKept: (state = store.get()) => state.value === value };
  }

  test('field and patch', () => {
    const { store, isKept } = setUp();
    expect(() => field(store, 'value', 'n').set(2)).toThrow('Replace it whole');
    expect(() => patch(field(store, 'value'), { n: 2 })).toThrow('holds no object');
    patch(store, { other: 1 });
    expect(isKept()).toBe(true);
  });

  test('mutable', () => {
    const { store, isKept } = setUp();
    const view = mutable(store);
    view.other = { held: view.value };
    expect([isKept(view), isKept({ value: store.get().other.held })]).toEqual([true, true]);
  });

  test('draft', () => {
    const { store, isKept } = setUp();
    store.update(draft((state) => void (state.other = isKept(state))));
    expect([store.get().other, isKept()]).toEqual([true, true]);
  });

  test('undo', () => {
    const { store, isKept } = setUp();
    const history = undoable(store);
    patch(store, { value: make() });
    history.undo();
    expect(isKept()).toBe(true);
  });

  test('scopes', () => {
    const { store, isKept } = setUp();
    expect(isKept(createScope().run(store.get))).toBe(true);
  });

  test('persist, sync and Yjs, which report it', () => expectRefused(make));
});

test.each(['subscribe', 'then', 'get'])(
  'persist brings back a default method named %s',
  async (name) => {
    const [storage, method] = [memoryStorage(), () => {}];
    const initial = () => ({ n: 1, [name]: method });
    const { store, flush } = visit(initial(), storage);
    patch(store, { n: 2 });
    await flush();
    expect(visit(initial(), storage).store.get()).toEqual({ n: 2, [name]: method });
  },
);

test('pick leaves an opaque object out, and loading keeps it', async () => {
  const [storage, live] = [memoryStorage(), opaque(Object.freeze({ inner: untouchable() }))];
  const open = () => visit({ n: 1, live }, storage, { pick: ['n'] });
  const { store, flush } = open();
  patch(store, { n: 2 });
  await flush();
  const loaded = open().store.get();
  expect([loaded.n, loaded.live === live]).toEqual([2, true]);
});

/** Each reports the value, leaves it in the store, and goes on once it has gone. */
async function expectRefused(make: () => unknown) {
  const create = () => createStore<any>({ value: 0 });
  async function expectReported(store, errors: () => string[], settle: () => unknown) {
    const value = make();
    store.set({ value });
    await settle();
    await idle();
    expect(errors()).toContainEqual(refusal);
    expect(store.get().value === value).toBe(true);
    store.set({ value: 2 });
    await settle();
  }

  const storage = memoryStorage();
  const page = visit({ value: 0 }, storage);
  await expectReported(page.store, takeErrors, () => page.flush().catch(() => {}));
  expect(visit({ value: 0 }, storage).store.get()).toEqual({ value: 2 });

  const network = new Network();
  const [writer, peer] = network.meet(create);
  await expectReported(
    writer.store,
    () => writer.errors,
    () => network.settle(),
  );
  expect(peer.store.get()).toEqual({ value: 2 });

  const [a, b] = [bound(create()), bound(create())];
  await expectReported(a.store, takeErrors, () => meet(a, b));
  expect(b.store.get()).toEqual({ value: 2 });
}
