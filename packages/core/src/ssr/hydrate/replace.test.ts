// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { manualLoader, nextTask } from '../../../test/loader';
import { Network } from '../../../test/network';
import { dataOf, memoryStorage, stored } from '../../../test/storages';
import { readRendered } from '../../adapter/index';
import { collection, computed, createStore, intercept, resource, undoable } from '../../index';
import { persist } from '../../persist/index';
import { dehydrateStores, withScope } from '../server/browser';
import { hydrateStores } from './index';

watchErrors();

/** What a request that runs `handle` sends of the stores. */
const request = (stores, handle) =>
  withScope(() => (handle(), dehydrateStores(stores, { changedOnly: true })));
const payloadOf = (cart, value) => request({ cart }, () => cart.set(value));
const replace = (stores, text) => hydrateStores(stores, text, { replace: true });

test('a newer value beats an edit, and a store that the server left alone keeps its own', () => {
  const stores = { cart: createStore({ tea: 0 }), theme: createStore('light') };
  hydrateStores(stores, payloadOf(stores.cart, { tea: 1 }));
  stores.cart.set({ tea: 5 });
  stores.theme.set('dark');
  replace(stores, payloadOf(stores.cart, { tea: 2 }));
  expect([stores.cart.get(), stores.theme.get()]).toEqual([{ tea: 2 }, 'dark']);
});

test('a payload that comes again rolls nothing back, and an equal one of a new request applies', () => {
  const cart = createStore(0);
  const [first, second] = [payloadOf(cart, 1), payloadOf(cart, 2)];
  hydrateStores({ cart }, first);
  replace({ cart }, second);
  cart.set(9);
  replace({ cart }, first);
  replace({ cart }, second);
  expect(cart.get()).toBe(9);
  replace({ cart }, payloadOf(cart, 2));
  expect(cart.get()).toBe(2);
});

test('a payload without an id replaces each time', () => {
  const cart = createStore(0);
  const text = dehydrateStores({ cart: createStore(1) });
  hydrateStores({ cart }, text);
  cart.set(9);
  replace({ cart }, text);
  expect(cart.get()).toBe(1);
});

test('a start-up payload that arrives late loses', () => {
  const cart = createStore(0);
  replace({ cart }, payloadOf(cart, 2));
  hydrateStores({ cart }, payloadOf(cart, 1));
  expect(cart.get()).toBe(2);
});

test("a request's own payload does not undo what it wrote afterwards", () => {
  const cart = createStore({ tea: 0 });
  withScope(() => {
    cart.set({ tea: 1 });
    const text = dehydrateStores({ cart }, { changedOnly: true });
    cart.set({ tea: 0 });
    hydrateStores({ cart }, text);
    expect(cart.get()).toEqual({ tea: 0 });
  });
});

test('the rendered values are those of the latest page, also one that was seen before', () => {
  const [cart, theme] = [createStore(0), createStore('light')];
  const stores = { cart, theme, double: computed(() => cart.get() * 2) };
  const rendered = () => readRendered(() => Object.values(stores).map((store) => store.get()));
  const [first, second] = [payloadOf(cart, 1), request(stores, () => theme.set('dark'))];
  hydrateStores(
    stores,
    request(stores, () => cart.set(4)),
  );
  replace(stores, second);
  expect(rendered()).toEqual([0, 'dark', 0]);
  replace(stores, first);
  cart.set(9);
  replace(stores, second);
  replace(stores, first);
  expect([rendered(), cart.get(), theme.get()]).toEqual([[1, 'light', 2], 9, 'dark']);
});

test('the value is saved, and beats a storage that answers later', async () => {
  const [cart, storage] = [createStore(0), memoryStorage({ cart: stored(7) })];
  const saved = persist(cart, { key: 'cart', storage });
  replace({ cart }, payloadOf(cart, 2));
  await saved.flush();
  expect(dataOf(storage.getItem('cart'))).toBe(2);

  const slow = createStore(0);
  const late = { ...storage, getItem: () => nextTask().then(() => stored(7)) };
  const loading = persist(slow, { key: 'slow', storage: late });
  replace({ cart: slow }, payloadOf(slow, 2));
  await loading.ready;
  expect(slow.get()).toBe(2);
});

test('the value is sent to peers', async () => {
  const network = new Network();
  const [cart, other] = [createStore({ tea: 0 }), createStore({ tea: 0 })];
  network.join(cart);
  network.join(other);
  await network.settle();
  other.set({ tea: 5 });
  await network.settle();
  replace({ cart }, payloadOf(cart, { tea: 2 }));
  await network.settle();
  expect([cart.get(), other.get()]).toEqual([{ tea: 2 }, { tea: 2 }]);
});

test('it is no undo step, and items that did not change keep their identity', () => {
  const cart = collection<any>([{ id: 1 }], { key: (line) => line.id });
  const [history, [first]] = [undoable(cart), cart.get()];
  replace({ cart }, payloadOf(cart, [{ id: 1 }, { id: 2 }]));
  expect([cart.size.get(), history.canUndo.get()]).toEqual([2, false]);
  expect(cart.item(1).get()).toBe(first);
});

test('a resource takes the newer value in place of its own, with no request', async () => {
  const { load, calls } = manualLoader();
  const orders = resource(() => 'Ada', load);
  orders.subscribe(() => {});
  await calls[0]!.resolve('old');
  const text = await withScope(async () => {
    const settled = orders.settled();
    await calls[1]!.resolve('new');
    await settled;
    return dehydrateStores({ orders }, { changedOnly: true });
  });
  replace({ orders }, text);
  await nextTask();
  expect([orders.get().value, calls.length]).toEqual(['new', 2]);
});

test('a payload that was refused changes nothing, and can be tried again', () => {
  const stores = { a: createStore(0), b: createStore(0) };
  const text = request(stores, () => [stores.a.set(1), stores.b.set(1)]);
  const stop = intercept(stores.b, () => {
    throw new Error('locked');
  });
  expect(() => replace(stores, text)).toThrow(/"b" cannot be hydrated: locked/);
  expect(stores.a.get()).toBe(0);
  stop();
  replace(stores, text);
  expect([stores.a.get(), stores.b.get()]).toEqual([1, 1]);
});
