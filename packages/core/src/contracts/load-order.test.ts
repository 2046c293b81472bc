import { afterEach, beforeEach, expect, test } from 'vitest';
import { loadCopy } from '../../test/copies';
import { orders } from '../../test/orders';

const globals = globalThis as Record<symbol, unknown>;
const RUNTIME = Symbol.for('crosstore');
const ours = globals[RUNTIME];
beforeEach(() => void delete globals[RUNTIME]);
afterEach(() => void (globals[RUNTIME] = ours));

type Core = typeof import('../index');
type Cart = Record<string, number>;
type CartActions = { add(id: string): void };

const cartOf = ({ contract }: Core, load?: () => unknown) =>
  contract<Cart, CartActions>('shop/cart@1', { fallback: {}, ...(load && { load }) });
const loadConsumer = () => loadCopy({ index: ['contract', 'computed'] });

/** The only bundle with the cart's rules, and with what was saved. */
function loadOwner(saved: Cart, stores?: Core) {
  const core = loadCopy({
    index: ['contract', 'provide', 'createStore', 'intercept', 'computed'],
  });
  const { createStore, intercept, computed } = stores ?? core;
  const store = createStore(saved);
  intercept(store, ({ value }, next) => {
    if ('gold' in value) throw new Error('Not for sale');
    next(value);
  });
  const add = (id: string) => store.update((cart) => ({ ...cart, [id]: (cart[id] ?? 0) + 1 }));
  const ids = computed(() => Object.keys(store.get()).sort());
  const provideBoth = () => [
    core.provide(cartOf(core), { owner: 'cart', store, actions: { add } }),
    core.provide(core.contract('shop/cart@0', { fallback: [] as string[] }), {
      owner: 'cart',
      store: ids,
    }),
  ];
  return { store, provideBoth, withdrawals: provideBoth() };
}

const cases = [false, true].flatMap((isForeign) =>
  orders(['owner', 'reader', 'caller', 'older']).map((order) => ({ order, isForeign })),
);

test.each(cases)(
  "$order give one result (the owner's stores are from another copy: $isForeign)",
  async ({ order, isForeign }) => {
    const shown: Record<string, unknown> = {};
    let calls: Promise<PromiseSettledResult<void>[]>;
    let owner: ReturnType<typeof loadOwner>;
    const apps: Record<string, () => unknown> = {
      owner: () => (owner = loadOwner({ tea: 1 }, isForeign ? loadCopy() : undefined)),
      reader: () => cartOf(loadConsumer()).subscribe((cart) => (shown.cart = cart)),
      caller: () => (calls = Promise.allSettled(['tea', 'gold', 'jam'].map((id) => add(id)))),
      older() {
        const { contract, computed } = loadConsumer();
        const ids = contract('shop/cart@0', { fallback: [] });
        computed(() => ids.get().join()).subscribe((text) => (shown.ids = text));
      },
    };
    const add = (id: string) => cartOf(loadConsumer()).actions.add(id);
    for (const name of order) {
      apps[name]!();
      await Promise.resolve();
    }
    expect((await calls!).map(({ status }) => status)).toEqual([
      'fulfilled',
      'rejected',
      'fulfilled',
    ]);
    expect(shown).toEqual({ cart: { tea: 2, jam: 1 }, ids: 'jam,tea' });

    for (const withdraw of owner!.withdrawals) withdraw();
    const whileAway = add('egg');
    expect(shown).toEqual({ cart: {}, ids: '' });
    owner!.provideBoth();
    await whileAway;
    expect(shown).toEqual({ cart: { tea: 2, jam: 1, egg: 1 }, ids: 'egg,jam,tea' });
  },
);

test.each(orders(['subscribes', 'calls', 'calls without load']))(
  'an owner fails to load, and then loads late, after one app %s, one %s and one %s',
  async (...order) => {
    const errors: unknown[] = [];
    loadCopy({ index: ['onStoreError'] }).onStoreError((error) => errors.push(error));
    const loads: { resolve(value: unknown): void; reject(error: Error): void }[] = [];
    const load = () => new Promise((resolve, reject) => loads.push({ resolve, reject }));
    const seen: Cart[] = [];
    const calls = order.flatMap((use) => {
      const cart = cartOf(loadConsumer(), use === 'calls without load' ? undefined : load);
      if (use !== 'subscribes') return cart.actions.add('lost');
      cart.subscribe((value) => seen.push(value));
      return [];
    });
    loads[0]!.reject(new Error('offline'));
    const reason = { message: expect.stringContaining('failed to load its owner') };
    expect(await Promise.allSettled(calls)).toMatchObject([{ reason }, { reason }]);

    const retry = cartOf(loadConsumer(), load).actions.add('jam');
    await new Promise((resolve) => setTimeout(resolve));
    loads[1]!.resolve(loadOwner({ tea: 1 }));
    await retry;
    expect([seen, loads.length, errors.length]).toEqual([
      [{}, { tea: 1 }, { tea: 1, jam: 1 }],
      2,
      1,
    ]);
  },
);
