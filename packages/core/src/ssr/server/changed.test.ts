import { describe, expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import {
  collection,
  combine,
  computed,
  createStore,
  field,
  fromExternal,
  intercept,
  mutable,
  reset,
  resource,
  shallowEqual,
  transaction,
} from '../../index';
import { hydrateStores } from '../hydrate/index';
import { dehydrateStores, withScope } from './index';

watchErrors();

const changes = (stores) => dehydrateStores(stores, { changedOnly: true });
/** The names that a request sends after `handle`. */
const sentAfter = (stores, handle) =>
  withScope(async () => {
    await handle();
    return Object.keys(JSON.parse(changes(stores)).stores);
  });
const lines = () => collection<any>([], { key: (line) => line.id });

describe.each([
  ['a number', () => createStore(0), 1],
  ['an object', () => createStore({ a: 1 }), { a: 2 }],
  ['a store with equals', () => createStore({ a: 1 }, { equals: shallowEqual }), { a: 2 }],
  ['a collection', lines, [{ id: 1 }]],
] as [string, () => any, unknown][])('changedOnly, with %s', (_kind, create, other) => {
  const store = create();

  test('leaves it out if it was only read', async () => {
    expect(await sentAfter({ store }, () => store.subscribe(() => {})())).toEqual([]);
  });

  test('sends it if it was written, and not in the next request', async () => {
    expect(await sentAfter({ store }, () => store.set(other))).toEqual(['store']);
    expect(await sentAfter({ store }, () => {})).toEqual([]);
  });

  test('sends it if it was reset', async () => {
    expect(await sentAfter({ store }, () => reset(store))).toEqual(['store']);
  });

  test('sends it if it was set to its initial value', async () => {
    const fresh = create();
    const initial = structuredClone(create().get());
    expect(await sentAfter({ fresh }, () => fresh.set(initial))).toEqual(['fresh']);
  });

  test('sends it if the request hydrated it', async () => {
    const text = withScope(() => dehydrateStores({ store: createStore(other) }));
    expect(await sentAfter({ store }, () => hydrateStores({ store }, text))).toEqual(['store']);
  });
});

test('writing the initial value notifies nobody', () => {
  const count = createStore(0);
  const seen: number[] = [];
  withScope(() => [count.subscribe((value) => seen.push(value)), count.set(0)]);
  expect(seen).toEqual([0]);
});

test('a write counts by any route', async () => {
  const [a, b, c, d] = [createStore({ n: 0 }), createStore({ n: 0 }), lines(), createStore(0)];
  intercept(d, ({ value }, next) => next(value));
  const sent = await sentAfter({ a, b, c, d, part: field(a, 'n'), both: combine({ a, b }) }, () => {
    field(a, 'n').set(1);
    mutable(b).n++;
    c.put({ id: 1 });
    d.set(0);
  });
  expect(sent).toEqual(['a', 'b', 'c', 'd', 'part', 'both']);
});

test('a failed transaction is no write', async () => {
  const count = createStore(0);
  const fail = () =>
    transaction(() => {
      count.set(1);
      throw new Error('no');
    });
  expect(await sentAfter({ count }, () => expect(fail).toThrow('no'))).toEqual([]);
});

test('a store of another copy counts too', async () => {
  const count = loadCopy().createStore(0);
  expect(await sentAfter({ count }, () => count.set(0))).toEqual(['count']);
});

test('a computed store follows its inputs, and one with an input from outside is sent', async () => {
  const count = createStore(0);
  const outside = fromExternal({ get: () => 1, subscribe: () => () => {} });
  const stores = { double: computed(() => count.get() * 2), outside };
  expect(await sentAfter(stores, () => {})).toEqual(['outside']);
  expect(await sentAfter(stores, () => count.set(1))).toEqual(['double', 'outside']);
});

test('a computed store follows a field and a collection that it reads', async () => {
  const [rate, cart] = [createStore({ tax: 1 }), lines()];
  const total = computed(() => field(rate, 'tax').get() * cart.size.get() + cart.get().length);
  expect(await sentAfter({ total }, () => {})).toEqual([]);
  expect(await sentAfter({ total }, () => cart.put({ id: 1 }))).toEqual(['total']);
  expect(await sentAfter({ total }, () => rate.set({ tax: 2 }))).toEqual(['total']);
});

test('a resource is sent once it has loaded', async () => {
  const user = resource(
    () => 1,
    async () => 'Ada',
  );
  expect(await sentAfter({ user }, user.get)).toEqual([]);
  expect(await sentAfter({ user }, user.settled)).toEqual(['user']);
});

test('only a payload of changes has an id, so the others stay the same from request to request', () => {
  const count = createStore(0);
  const [first, second] = [1, 2].map(() => withScope(() => changes({ count })));
  expect(first).not.toBe(second);
  const whole = () => withScope(() => dehydrateStores({ count }));
  expect(whole()).toBe(whole());
});

test('a whole module may be given, and its computed stores and other exports are skipped', async () => {
  const [count, cart] = [createStore(0), lines()];
  const format = computed(
    () => new Intl.NumberFormat('en', { minimumFractionDigits: count.get() }),
  );
  const module: any = { [Symbol.toStringTag]: 'Module', count, cart, format, add() {}, limit: 3 };
  expect(await sentAfter(module, () => [count.set(1), cart.set([])])).toEqual(['count', 'cart']);
});
