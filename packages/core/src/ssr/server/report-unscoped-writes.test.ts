import { beforeEach, expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { memoryStorage } from '../../../test/storages';
import {
  collection,
  computed,
  contract,
  provide,
  createScope,
  createStore,
  field,
  intercept,
  mutable,
  resource,
  shared,
  undoable,
  validate,
} from '../../index';
import { hydrateStores } from '../hydrate/index';
import { persist } from '../../persist/index';
import { broadcastTransport, sync } from '../../sync/index';
import { dehydrateStores, reportUnscopedWrites, withScope } from './index';

const errors = watchErrors();
let stop: () => void;
beforeEach(() => (stop = reportUnscopedWrites()));

const reportOf = (name) => expect.stringMatching(`"${name}" was written outside every scope`);
const store = () => createStore({ n: 0 }, { name: 'cart' });
const list = () => collection<any>([], { key: (line) => line.id, name: 'cart' });
const intercepted = (target) => (intercept(target, ({ value }, next) => next(value)), target);

const writes: [string, () => any, (target: any, n: number) => void][] = [
  ['set', store, (cart, n) => cart.set({ n })],
  ['update', store, (cart, n) => cart.update(() => ({ n }))],
  ['a field', store, (cart, n) => field<any, any>(cart, 'n').set(n)],
  ['an edit in place', store, (cart, n) => (mutable<any>(cart).n = n)],
  ['an interceptor', () => intercepted(store()), (cart, n) => cart.set({ n })],
  ["a collection's set", list, (cart, id) => cart.set([{ id }])],
  ["a collection's put", list, (cart, id) => cart.put({ id })],
  ["a collection's interceptor", () => intercepted(list()), (cart, id) => cart.set([{ id }])],
  [
    'hydrateStores',
    store,
    (cart, n) => hydrateStores({ cart }, dehydrateStores({ cart: createStore({ n }) })),
  ],
];

test.each(writes)('a write through %s is reported at once, and once only', (_, create, write) => {
  for (const readsFirst of [false, true]) {
    const cart = create();
    if (readsFirst) cart.get();
    write(cart, 1);
    expect(errors()).toEqual([reportOf('cart')]);
    write(cart, 2);
    expect(JSON.stringify(cart.get())).toContain('2');
  }
});

test.each(writes)('a write through %s in a scope is not reported', (_, create, write) => {
  const cart = create();
  cart.get();
  withScope(() => write(cart, 1));
  createScope().run(() => write(cart, 2));
  expect(errors()).toEqual([]);
});

test('declaring and reading stores is no write', () => {
  const cart = store();
  persist(cart, { key: 'cart' });
  sync(cart, { name: 'cart', transport: broadcastTransport() }).stop();
  undoable(cart);
  validate(cart, { '~standard': { version: 1, vendor: 'test', validate: (value) => ({ value }) } });
  resource(cart.get, async () => 1).get();
  computed(() => field(cart, 'n').get()).subscribe(() => {})();
  provide(contract('unscoped/cart', { fallback: cart.get() }), { owner: 'cart', store: cart })();
  withScope(() => cart.set({ n: 1 }));
  expect(errors()).toEqual([]);
});

test("the stores that undo and persist keep for themselves are not reported beside the user's", () => {
  const cart = store();
  undoable(cart);
  const saved = persist(cart, { key: 'cart', storage: memoryStorage() });
  cart.set({ n: 1 });
  saved.stop();
  expect(errors()).toEqual([reportOf('cart')]);
});

test("what shared's create writes is exempt, and later writes are not", () => {
  const count = shared('unscoped/count', () => {
    const created = createStore(0);
    created.set(1);
    return created;
  });
  expect(errors()).toEqual([]);
  count.set(2);
  expect(errors()).toEqual([reportOf('unscoped/count')]);
});

test("another copy's stores are watched too", () => {
  loadCopy().createStore(0, { name: 'old' }).set(1);
  expect(errors()).toEqual([reportOf('old')]);
});

test('several callers cause one report, until the last has stopped', () => {
  const other = loadCopy<any>({ 'ssr/server/index': '*' });
  const stopOther = other.reportUnscopedWrites();
  store().set({ n: 1 });
  stop();
  store().set({ n: 1 });
  expect(errors()).toEqual([reportOf('cart'), reportOf('cart')]);

  const watched = store();
  watched.get();
  stopOther();
  watched.set({ n: 1 });
  store().set({ n: 1 });
  expect(errors()).toEqual([]);
});
