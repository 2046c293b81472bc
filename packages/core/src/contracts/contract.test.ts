import { afterEach, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { abort } from '../../test/abort';
import { watchErrors } from '../../test/errors';
import { countSurvivors } from '../../test/garbage';
import { record } from '../../test/record';
import {
  autorun,
  computed,
  contract,
  createScope,
  createStore,
  intercept,
  provide,
  reducers,
  shared,
  transaction,
  undoable,
  type ContractOptions,
} from '../index';
import { withScope } from '../ssr/server/index';
import { resetShared } from '../testing/index';
import { contracts } from './entry';

const errors = watchErrors();
afterEach(() => {
  resetShared();
  // Leaves behind the subscribers of this test.
  contracts.entries.clear();
  vi.useRealTimers();
});

interface CartActions {
  add(item: string): number;
}

const cartOf = (options?: Partial<ContractOptions<string[]>>, name = 'shop/cart@1') =>
  contract<string[], CartActions>(name, { fallback: [], ...options });

function own(initial: string[] = [], owner = 'cart', signal?: AbortSignal) {
  const store = createStore(initial);
  const add = (item: string) => {
    if (item === 'bad') throw new RangeError('Not for sale');
    store.update((items) => [...items, item]);
    return store.get().length;
  };
  return { store, withdraw: provide(cartOf(), { owner, store, actions: { add }, signal }) };
}

describe('reading', () => {
  test("gives each caller's fallback, then the owner's value, then the fallback again", () => {
    const [first, second] = [cartOf({ fallback: ['a'] }), cartOf({ fallback: ['b'] })];
    const seen = record(computed(() => `${first.provided.get()} ${first.get()} ${second.get()}`));
    const { store, withdraw } = own(['tea']);
    store.set(['jam']);
    withdraw();
    store.set(['unseen']);
    expect(seen).toEqual(['false a b', 'true tea tea', 'true jam jam', 'false a b']);
  });

  test('is current without subscribers', () => {
    const cart = cartOf();
    expect(cart.get()).toEqual([]);
    const { withdraw } = own(['tea']);
    expect(cart.get()).toEqual(['tea']);
    withdraw();
    expect(cart.get()).toEqual([]);
  });

  test('follows an edit in place', () => {
    const { store } = own(['tea']);
    const lengths = record(computed(() => cartOf().get().length));
    store.update((items) => (items.push('jam'), items));
    expect(lengths).toEqual([1, 2]);
  });

  test("starts the owner's store only while it has subscribers", () => {
    const stop = vi.fn();
    const start = vi.fn(() => stop);
    const count = contract('count@1', { fallback: 0 });
    provide(count, { owner: 'counter', store: createStore(1, { start }) });
    expect(start).not.toHaveBeenCalled();
    count.subscribe(() => {})();
    expect([start.mock.calls.length, stop.mock.calls.length]).toEqual([1, 1]);
    expect(contracts.entries.get('count@1')!.live.size).toBe(0);
  });
});

describe('actions', () => {
  test('run at once, as one named and untracked batch', async () => {
    const store = createStore(0);
    const count = contract<number, { addTwo(note: string): void }>('count@1', { fallback: 0 });
    const addTwo = () => [store.set(store.get() + 1), store.set(store.get() + 1)];
    provide(count, { owner: 'counter', store, actions: { addTwo } });
    const actions: unknown[] = [];
    intercept(store, ({ value, action }, next) => (actions.push(action), next(value)));
    const seen = record(count);
    autorun(() => void count.actions.addTwo('x'));
    store.set(10);
    expect(seen).toEqual([0, 2, 10]);
    expect(actions[0]).toEqual({ name: 'count@1/addTwo', args: ['x'] });
  });

  test('wait for the owner and run in order, before what subscribers call', async () => {
    const cart = cartOf();
    cart.provided.subscribe((provided) => provided && void cart.actions.add('last'));
    const calls = ['tea', 'bad', 'jam'].map((item) => cart.actions.add(item));
    const arrived = cart.whenProvided();
    expect(own().store.get()).toEqual(['tea', 'jam', 'last']);
    expect(await Promise.allSettled([...calls, arrived])).toMatchObject([
      { value: 1 },
      { reason: new RangeError('Not for sale') },
      { value: 2 },
      { value: undefined },
    ]);
  });

  test('that waited are a batch and an undo step each, as if the owner had loaded first', () => {
    const store = createStore<string[]>([]);
    const history = undoable(store);
    const seen = record(store);
    for (const item of ['tea', 'jam']) void cartOf().actions.add(item);
    const add = (item: string) => (store.update((items) => [...items, item]), 0);
    provide(cartOf(), { owner: 'cart', store, actions: { add } });
    history.undo();
    expect(seen).toEqual([[], ['tea'], ['tea', 'jam'], ['tea']]);
  });

  test("that waited run before one made in the owner's transaction", () => {
    void cartOf().actions.add('tea');
    transaction(() => [own(), cartOf().actions.add('jam')]);
    expect(cartOf().get()).toEqual(['tea', 'jam']);
  });

  test("that waited are not taken back by the owner's transaction", async () => {
    const added = cartOf().actions.add('tea');
    abort(() => own());
    expect([await added, cartOf().get()]).toEqual([1, ['tea']]);
  });

  test('reject after the timeout, name the other versions, and never run', async () => {
    vi.useFakeTimers();
    provide(contract('shop/cart@2', { fallback: 0 }), { owner: 'cart', store: createStore(0) });
    provide(contract('shop/carts@1', { fallback: 0 }), { owner: 'cart', store: createStore(0) });
    const results = Promise.allSettled([cartOf().actions.add('late'), cartOf().whenProvided()]);
    const patient = cartOf({ timeout: Infinity }).actions.add('patient');
    vi.advanceTimersByTime(10_000);
    const reason = {
      code: 'timeout',
      message:
        'Crosstore: contract "shop/cart@1" has no owner after 10000 ms. Load the app that provides it. "shop/cart@2" is provided.',
    };
    expect(await results).toMatchObject([{ reason }, { reason }]);
    expect(own().store.get()).toEqual(['patient']);
    expect([await patient, vi.getTimerCount()]).toEqual([1, 0]);
  });

  test.each(['clear', 'constructor', 'toString', '__proto__'])(
    'reject when the owner has no %s',
    async (name) => {
      own();
      const newer = contract<string[], Record<string, () => void>>('shop/cart@1', { fallback: [] });
      await expect(newer.actions[name]!()).rejects.toMatchObject({
        code: 'no-action',
        message: expect.stringContaining(`has no action "${name}" from its owner "cart"`),
      });
    },
  );

  test('may be the methods of a class', async () => {
    class Model {
      #count = 0;
      add() {
        return ++this.#count;
      }
    }
    provide(cartOf(), { owner: 'cart', store: createStore([]), actions: new Model() });
    expect(await cartOf().actions.add('tea')).toBe(1);
  });

  test('keep their identity, and are not called by await or JSON', async () => {
    const { actions } = cartOf();
    expect(actions.add).toBe(actions.add);
    expect(await actions).toBe(actions);
    expect(JSON.stringify(actions)).toBe('{}');
    expect(contracts.entries.get('shop/cart@1')!.waiting.size).toBe(0);
  });

  test('pass through the tracer of a debugging tool', async () => {
    const log: unknown[] = [];
    contracts.traceCall = (call, run) => (log.push(call), run());
    own();
    expect(await cartOf().actions.add('tea')).toBe(1);
    contracts.traceCall = undefined;
    expect(log).toEqual([{ name: 'shop/cart@1/add', args: ['tea'] }]);
  });
});

test("reducers that serve as actions write under the contract's name, and else under their own", async () => {
  const store = createStore<string[]>([]);
  const names: unknown[] = [];
  intercept(store, ({ value, action }, next) => (names.push(action?.name), next(value)));
  const actions = reducers(store, { add: (ids, id: string) => [...ids, id] });
  const tags = contract<string[], typeof actions>('tags@1', { fallback: [] });
  provide(tags, { owner: 'tags', store, actions });
  await tags.actions.add('tea');
  actions.add('jam');
  expect([names, tags.get()]).toEqual([
    ['tags@1/add', 'add'],
    ['tea', 'jam'],
  ]);
});

describe('load', () => {
  type Cart = ReturnType<typeof cartOf>;
  test.each<[string, (cart: Cart) => unknown]>([
    ['subscribed to', (cart) => record(cart)],
    ['read by an autorun', (cart) => autorun(() => void cart.get())],
    ['watched through provided', (cart) => record(cart.provided)],
    ['called', (cart) => cart.actions.add('tea')],
    ['awaited', (cart) => cart.whenProvided()],
  ])('runs once, when the contract is first %s', async (_, use) => {
    const load = vi.fn(async () => (await 0, own()));
    const cart = cartOf({ load });
    cart.get();
    expect(load).not.toHaveBeenCalled();
    use(cart);
    use(cartOf({ load }));
    expect(load).toHaveBeenCalledOnce();
    await cart.whenProvided();
  });

  test('does not run while there is an owner', async () => {
    const load = vi.fn();
    own();
    record(cartOf({ load }));
    await cartOf({ load }).whenProvided();
    expect(load).not.toHaveBeenCalled();
  });

  test('may provide at once', () => {
    expect(record(cartOf({ load: () => own(['tea']) }))).toEqual([['tea']]);
  });

  test('that fails is reported, rejects what waits, and is tried again by the next call', async () => {
    const load = vi.fn(async () => own()).mockRejectedValueOnce(new Error('404'));
    const cart = cartOf({ load });
    const message = 'Crosstore: contract "shop/cart@1" failed to load its owner: Error: 404';
    expect(await Promise.allSettled([cart.actions.add('a'), cart.whenProvided()])).toMatchObject([
      { reason: { message, code: 'load-failed' } },
      { reason: { message, cause: new Error('404') } },
    ]);
    expect(errors()).toEqual([message]);
    await cart.actions.add('b');
    expect(cart.get()).toEqual(['b']);
  });
});

describe('providing', () => {
  test('by a second owner throws, and changes nothing', () => {
    own(['tea']);
    expect(() => own([], 'promo')).toThrow('is provided by "cart", so "promo" cannot provide it');
    expect(cartOf().get()).toEqual(['tea']);
  });

  test('again replaces the first without a gap, which then cannot withdraw', () => {
    const first = own(['old']);
    const seen = record(cartOf());
    own(['new']);
    first.withdraw();
    expect(seen).toEqual([['old'], ['new']]);
  });

  test('ends with its signal, and does not begin with an aborted one', () => {
    const controller = new AbortController();
    const seen = record(cartOf().provided);
    own([], 'cart', controller.signal);
    controller.abort();
    own([], 'cart', controller.signal);
    expect(seen).toEqual([false, true, false]);
  });

  test('refuses bad arguments', () => {
    const store = createStore(0);
    const count = contract('count@1', { fallback: 0 });
    expect(() => contract({ fallback: 0 } as never)).toThrow('needs a name');
    expect(() => provide(count, { owner: 'a' } as never)).toThrow('a Crosstore store');
    expect(() => provide(contract('b@1'), { owner: 'a', store } as never)).toThrow('no fallback');
    expect(() => provide(store as never, { owner: 'a', store })).toThrow('needs a contract');
    expect(() => provide(count, { store } as never)).toThrow("needs an owner's name");
    expect(() => provide(count, { owner: 'a', store: 1 as never })).toThrow('a Crosstore store');
    expect(count.provided.get()).toBe(false);
  });
});

describe('status', () => {
  test('follows load, its failure, a retry, the schema and the owner, in every scope', async () => {
    const load = vi.fn(async () => void (await 0, (owner = own())));
    load.mockRejectedValueOnce(new Error('404'));
    let owner!: ReturnType<typeof own>;
    const cart = cartOf({ load, schema: z.array(z.string().max(3)) });
    expect(cart.status.get()).toBe('waiting');
    const seen = record(cart.status);
    const inScope = createScope().run(() => record(cart.status));
    await expect(cart.whenProvided()).rejects.toThrow('404');
    await cart.whenProvided();
    owner.store.set(['coffee']);
    expect(cartOf().status.get()).toBe('ready');
    owner.store.set(['tea']);
    await vi.waitFor(() => expect(load).toHaveResolved());
    await new Promise((resolve) => setTimeout(resolve));
    owner.withdraw();
    expect(seen).toEqual(['loading', 'failed', 'loading', 'ready', 'invalid', 'ready', 'waiting']);
    expect(inScope).toEqual(['loading', 'failed', 'loading', 'ready', 'waiting']);
    expect(errors()).toHaveLength(2);
  });

  test('stays failed when the view that shows it subscribes to the value', async () => {
    const load = vi.fn(() => Promise.reject(new Error('404')));
    const cart = cartOf({ load });
    const stop = autorun(() => void (cart.status.get() === 'failed' && cart.get()));
    await expect(cart.whenProvided()).rejects.toThrow('404');
    expect([cart.status.get(), load.mock.calls.length]).toEqual(['failed', 1]);
    stop();
    record(cart);
    await expect(cart.whenProvided()).rejects.toThrow('404');
    expect([load.mock.calls.length, errors().length]).toEqual([2, 2]);
  });
});

test('a contract with no store has only actions', async () => {
  const toasts = contract<void, { show(text: string): void }>('shell/toasts@1');
  const show = vi.fn();
  const shown = toasts.actions.show('Saved');
  provide(toasts, { owner: 'shell', actions: { show } });
  await shown;
  expect([show.mock.calls, toasts.get(), toasts.status.get()]).toEqual([
    [['Saved']],
    undefined,
    'ready',
  ]);
});

describe('a stand-in', () => {
  const standIn = (owner: string) =>
    provide(cartOf(), {
      owner,
      store: createStore([owner]),
      actions: { add: () => 0 },
      standIn: true,
    });

  test.each(['before', 'after'])(
    'that comes %s the owner provides only without it',
    async (when) => {
      if (when === 'before') standIn('story');
      const { withdraw } = own(['tea']);
      const seen = record(cartOf());
      if (when === 'after') standIn('story');
      await cartOf().actions.add('jam');
      withdraw();
      expect(seen).toEqual([['tea'], ['tea', 'jam'], ['story']]);
    },
  );

  test('gives way to a later one, and to an owner of its own name', () => {
    const seen = record(cartOf());
    const withdrawFirst = standIn('cart');
    standIn('second')();
    own(['tea']).withdraw();
    withdrawFirst();
    expect(seen.map(String)).toEqual(['', 'cart', 'second', 'cart', 'tea', 'cart', '']);
  });
});

describe('a schema', () => {
  test('gives that caller its fallback while the value fails it, and reports once', () => {
    const { store } = own(['tea']);
    const seen = record(cartOf({ schema: z.array(z.string().max(3)), fallback: ['-'] }));
    store.set(['coffee']);
    store.set(['cocoa']);
    expect(cartOf().get()).toEqual(['cocoa']);
    store.set(['jam']);
    expect(seen).toEqual([['tea'], ['-'], ['jam']]);
    expect(errors()).toEqual([expect.stringMatching(/"shop\/cart@1".*from "cart".*\[0\]: Too/)]);
    store.set(['coffee']);
    expect(errors()).toHaveLength(1);
  });

  test.each([z.any().refine(async () => true), {} as never])('must be usable', (schema) => {
    own(['tea']);
    expect(cartOf({ schema }).get()).toEqual([]);
    expect(errors()).toEqual([expect.stringContaining('cannot be checked')]);
  });
});

describe('scopes', () => {
  test("share the owner but not its values, and a call runs in its caller's", async () => {
    const cart = cartOf({ load: async () => (await 0, own(['start'])) });
    const request = (item: string) =>
      withScope(async () => {
        const seen = record(cart);
        await cart.actions.add(item);
        await cart.actions.add(item);
        return seen.map(String);
      });
    expect(await Promise.all([request('a'), request('b')])).toEqual([
      ['', 'start', 'start,a', 'start,a,a'],
      ['', 'start', 'start,b', 'start,b,b'],
    ]);
    expect(cart.get()).toEqual(['start']);
  });

  test('are collected although they never unsubscribed', async () => {
    const cart = cartOf();
    own();
    const values = Array.from({ length: 20 }, () =>
      createScope().run(() => {
        record(cart);
        void cart.actions.add('tea');
        return new WeakRef(cart.get());
      }),
    );
    expect(await countSurvivors(values)).toBe(0);
  });
});

test('resetShared forgets names, owners, waiting calls and loads', async () => {
  const load = vi.fn();
  const other = cartOf({ load }, 'other@1');
  const call = other.actions.add('tea');
  shared('theme', () => 'dark');
  own(['tea']);
  const seen = record(cartOf());
  resetShared();
  await expect(call).rejects.toThrow('was reset');
  expect(shared('theme', () => 'light')).toBe('light');
  own(['fake'], 'test');
  expect(seen).toEqual([['tea'], [], ['fake']]);
  record(other);
  expect(load).toHaveBeenCalledTimes(2);
});
