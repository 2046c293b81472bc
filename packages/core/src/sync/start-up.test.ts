// initial < server < storage < peer < a write on this page, in any order of arrival.

import { describe, expect, test } from 'vitest';
import { watchErrors } from '../../test/errors';
import { deliver, Network } from '../../test/network';
import { orders, subsets } from '../../test/orders';
import { dataOf, gatedStorage, idle, memoryStorage, stored } from '../../test/storages';
import { hydrateStores } from '../ssr/hydrate/index';
import { collection, combine, createScope, createStore, field, reset, undoable } from '../index';
import { persist } from '../persist/index';
import { dehydrateStores } from '../ssr/server/browser';

watchErrors();

function hydrate(store, value) {
  const onServer = createStore(value);
  hydrateStores(
    { store },
    createScope().run(() => dehydrateStores({ store: onServer })),
  );
}

/** Each holds two texts. This page writes the first, where there is a choice. */
const shapes = {
  'a string': {
    of: (first) => first,
    create: (value) => createStore(value),
    write: (store) => store.set('page'),
  },
  'an object': {
    of: (first, second = first) => ({ first, nested: { second } }),
    create: (value) => createStore(value),
    write: (store) => field(store, 'first').set('page'),
  },
  'an object edited in place': {
    of: (first, second = first) => ({ nested: { first, second } }),
    create: (value) => createStore(value),
    write: (store) => store.update((value) => ((value.nested.first = 'page'), value)),
  },
  'a collection': {
    of: (first, second = first) => [first, second].map((text, id) => ({ id, text })),
    create: (items) => collection(items, { key: (item: any) => item.id }),
    write: (items) => items.put({ id: 0, text: 'page' }),
  },
  'a combined store': {
    of: (first, second = first) => ({ first, second }),
    create: ({ first, second }) =>
      combine({ first: createStore(first), second: createStore(second) }),
    write: (store) => field(store, 'first').set('page'),
  },
};

describe.each(Object.entries(shapes))('%s', (_, { of, create, write }: any) => {
  /** The steps happen on one page. `join` is its call of `sync`, and `meet` the peer's answer. */
  async function play(steps: string[], preparePeer) {
    const network = new Network();
    const peer = network.join(create(of('initial')));
    preparePeer(peer.store);
    const store = create(of('initial'));
    const storage = gatedStorage(steps.includes('storage') ? { k: stored(of('storage')) } : {});
    const saving = persist(store, { key: 'k', storage });
    const history = undoable(store);
    let page;
    const actions = {
      server: () => hydrate(store, of('server')),
      storage: () => storage.open(),
      page: () => write(store),
      join: () => void (page = network.join(store)),
      meet: () => network.settle(),
    };
    for (const step of steps) await actions[step]();
    await storage.open();
    network.settle();
    await storage.open();
    saving.stop();
    return {
      steps: steps.join(),
      here: store.get(),
      there: peer.store.get(),
      undoSteps: history.past.get().length,
      errors: [...peer.errors, ...page.errors],
      saved: storage.texts.has('k') ? dataOf(storage.texts.get('k')) : undefined,
    };
  }

  const plays = subsets(['server', 'storage', 'page'])
    .flatMap((sources) => orders([...sources, 'join', 'meet']))
    .filter((steps) => steps.indexOf('join') < steps.indexOf('meet'));

  const outcome = (steps: string[], best: string) => {
    const hasWritten = steps.includes('page');
    const value = of(hasWritten ? 'page' : best, best);
    return { steps: steps.join(), here: value, there: value, undoSteps: +hasWritten, errors: [] };
  };

  test.each([
    ['has written', (store) => store.set(of('peer'))],
    ['has loaded', (store) => persist(store, { key: 'k', storage: holding(of('peer')) })],
  ])('takes the state of a peer that %s, under its own write, and saves that', async (_, act) => {
    for (const steps of plays) {
      const expected = outcome(steps, 'peer');
      expect(await play(steps, act)).toEqual({ ...expected, saved: expected.here });
    }
  });

  test('keeps a write that a persist saved before it stopped', () => {
    const network = new Network();
    const peer = network.join(create(of('initial')));
    peer.store.set(of('peer'));
    const store = create(of('initial'));
    const saving = persist(store, { key: 'k', storage: memoryStorage() });
    write(store);
    saving.stop();
    network.join(store);
    network.settle();
    expect([store.get(), peer.store.get()]).toEqual([of('page', 'peer'), of('page', 'peer')]);
  });

  test('does not take the initial value of an idle peer over a better one', async () => {
    for (const steps of plays) {
      const best = ['storage', 'server'].find((source) => steps.includes(source)) ?? 'initial';
      expect(await play(steps, () => {})).toMatchObject(outcome(steps, best));
    }
  });

  test("does not take a peer's server value over a saved one", async () => {
    for (const steps of plays) {
      const best = steps.includes('storage') ? 'storage' : 'their server';
      const result = await play(steps, (store) => hydrate(store, of('their server')));
      expect(result).toMatchObject(outcome(steps, best));
    }
  });
});

function holding(value) {
  return memoryStorage({ k: stored(value) });
}

test('hydrating beside a peer that has state sends nothing of it', () => {
  const network = new Network();
  network.join(createStore('initial')).store.set('peer');
  const page = network.join(createStore('initial'));
  network.settle();
  page.sent.length = 0;
  hydrate(page.store, 'server');
  expect([page.store.get(), page.sent]).toEqual(['peer', []]);
});

test("a peer's server value is shown, but never saved", async () => {
  const network = new Network();
  const first = createStore('initial');
  hydrate(first, 'server');
  network.join(first);
  const storage = memoryStorage();
  const { store } = network.join(createStore('initial'));
  persist(store, { key: 'k', storage });
  network.settle();
  await idle();
  expect([store.get(), storage.writes]).toEqual(['server', []]);
});

test("a peer's initial value is never saved over data that is still loading", async () => {
  const network = new Network();
  const idlePeer = network.join(createStore('new default'));
  const storage = gatedStorage({ k: stored('saved') });
  const { store } = network.join(createStore('old default'));
  persist(store, { key: 'k', storage });
  network.settle();
  await storage.open();
  network.settle();
  expect([store.get(), idlePeer.store.get()]).toEqual(['saved', 'saved']);
  expect(dataOf(storage.texts.get('k'))).toBe('saved');
});

describe('a value that loads after stop()', () => {
  test('takes no write of a peer back', () => {
    const network = new Network();
    const first = createStore({ x: 'initial' });
    first.set({ x: 'peer' });
    hydrate(first, { x: 'their server' });
    const page = network.join(createStore({ x: 'initial' }));
    network.join(first);
    network.settle();
    page.stop();
    hydrate(page.store, { x: 'server' });
    expect(page.store.get()).toEqual({ x: 'peer' });
  });

  test('does not go out ahead of the writes in it, which a better value would then take back', () => {
    const network = new Network();
    const create = () => createStore({ x: 'initial', y: 'initial' });
    const peer = network.join(create());
    const page = network.join(create());
    network.settle();
    page.stop();
    field(page.store, 'x').set('page');
    hydrate(page.store, { x: 'server', y: 'server' });
    network.join(page.store);
    while (peer.store.get().x !== 'page') deliver(network.queue.shift()!);
    persist(peer.store, { key: 'k', storage: holding({ x: 'storage', y: 'storage' }) });
    expect(peer.store.get().x).toBe('page');
    network.settle();
    for (const { store } of [peer, page]) expect(store.get()).toEqual({ x: 'page', y: 'storage' });
  });

  test('hides no write of this page from the next sync', () => {
    const network = new Network();
    const peer = network.join(createStore({ x: 'initial' }));
    const page = network.join(createStore({ x: 'initial' }));
    page.stop();
    persist(peer.store, { key: 'k', storage: holding({ x: 'their storage' }) });
    page.store.set({ x: 'page' });
    persist(page.store, { key: 'k', storage: holding({ x: 'storage' }) });
    network.join(page.store);
    network.settle();
    for (const { store } of [peer, page]) expect(store.get()).toEqual({ x: 'page' });
  });
});

describe('a reset that changes nothing', () => {
  function joinLate() {
    const network = new Network();
    const [peer, page] = [0, 1].map(() => createStore({ token: '', theme: 'light' }));
    network.join(peer);
    peer.set({ token: 'secret', theme: 'dark' });
    return { network, peer, page };
  }

  test('beats the first answer of a peer, at its own paths', () => {
    const { network, peer, page } = joinLate();
    network.join(page);
    reset(field(page, 'token'));
    network.settle();
    expect([peer.get(), page.get()]).toEqual(Array(2).fill({ token: '', theme: 'dark' }));
  });

  test('claims nothing before sync, or once no peer has answered', async () => {
    const { network, peer, page } = joinLate();
    reset(page);
    await network.join(page).ready;
    reset(page);
    network.settle();
    expect([peer.get(), page.get()]).toEqual(Array(2).fill({ token: 'secret', theme: 'dark' }));
  });
});
