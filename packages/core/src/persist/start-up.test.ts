// initial < server < storage < a write on this page, in any order of arrival.

import { describe, expect, test } from 'vitest';
import { watchErrors } from '../../test/errors';
import { orders, subsets } from '../../test/orders';
import { dataOf, gatedStorage, idle, memoryStorage, stored, visit } from '../../test/storages';
import { hydrateStores } from '../ssr/hydrate/index';
import { collection, combine, createStore, field, mutable, patch, reset, undoable } from '../index';
import { dehydrateStores } from '../ssr/server/browser';
import { persist } from './index';

watchErrors();

function hydrate(store, value) {
  hydrateStores({ store }, dehydrateStores({ store: createStore(value) }));
}

const nested = (first, second = first) => ({ nested: { first, second } });

/** Each holds two texts. This page writes the first, where there is a choice. */
const shapes = {
  'a string': { of: (first) => first, write: (store) => store.set('page') },
  'an array': { of: (first) => [first], write: (store) => store.set(['page']) },
  'an object': { of: nested, write: (store) => field(store, 'nested', 'first').set('page') },
  'an object written through mutable': {
    of: nested,
    write: (store) => ((mutable(store) as any).nested.first = 'page'),
  },
  'an object edited in place': {
    of: nested,
    write: (store) => store.update((value) => ((value.nested.first = 'page'), value)),
    // With no copy from before the edit, nothing tells which part of the value it changed.
    needsCopy: true,
  },
  'a Map': {
    of: (first, second = first) => new Map(Object.entries({ first, second })),
    write: (store) => field(store, 'first').set('page'),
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
  'a field of a larger store': {
    of: nested,
    create: (part) => field(createStore({ part, other: 1 }), 'part'),
    write: (store) => field(store, 'nested', 'first').set('page'),
  },
};

/** `persist` is the call, and `answer` the moment at which an asynchronous storage answers it. */
const plays = subsets(['server', 'page', 'answer'])
  .flatMap((steps) => orders([...steps, 'persist']))
  .filter(
    (steps) => !steps.includes('answer') || steps.indexOf('persist') < steps.indexOf('answer'),
  );

describe.each(Object.entries(shapes))('%s', (_, shape: any) => {
  const { of, create = createStore, write, needsCopy } = shape;

  async function play(steps: string[], entries) {
    const store = create(of('initial'));
    const history = undoable(store);
    const storage: any = (steps.includes('answer') ? gatedStorage : memoryStorage)(entries);
    const actions = {
      server: () => hydrate(store, of('server')),
      page: () => write(store),
      persist: () => void persist(store, { key: 'k', storage }),
      answer: () => storage.open(),
    };
    for (const step of steps) await actions[step]();
    await (storage.open ?? idle)();
    return {
      steps: steps.join(),
      value: store.get(),
      saved: storage.writes.includes('k') ? dataOf(storage.texts.get('k')) : 'nothing',
      undoSteps: history.past.get().length,
    };
  }

  function outcome(steps: string[], best: string) {
    const hasWritten = steps.includes('page');
    const rest = needsCopy && steps[0] === 'page' ? 'initial' : best;
    const value = of(hasWritten ? 'page' : best, rest);
    return {
      steps: steps.join(),
      value,
      saved: hasWritten ? value : 'nothing',
      undoSteps: +hasWritten,
    };
  }

  test('storage wins over the server, and this page over both', async () => {
    for (const steps of plays) {
      expect(await play(steps, { k: stored(of('storage')) })).toEqual(outcome(steps, 'storage'));
    }
  });

  test('an empty storage leaves the server its say', async () => {
    for (const steps of plays) {
      const { saved, ...expected } = outcome(
        steps,
        steps.includes('server') ? 'server' : 'initial',
      );
      const result = await play(steps, {});
      expect(result).toMatchObject(expected);
      expect(result.saved === 'nothing').toBe(saved === 'nothing');
    }
  });
});

test.each(orders(['server', 'storage']))(
  'the server speaks for what pick leaves out: %s, then %s',
  (...steps) => {
    const store = createStore({ theme: 'initial', user: 'initial' });
    const storage = memoryStorage({ k: stored({ theme: 'storage' }) });
    for (const step of steps) {
      if (step === 'server') hydrate(store, { theme: 'server', user: 'server' });
      else persist(store, { key: 'k', storage, pick: ['theme'] });
    }
    expect(store.get()).toEqual({ theme: 'storage', user: 'server' });
  },
);

test('a pick that keeps 50,000 rows loads them, and leaves the rest to the page and the server', () => {
  const rows = Object.fromEntries(Array.from({ length: 50_000 }, (_, id) => [`id${id}`, 'saved']));
  const pick = (value) => ({
    rows: Object.fromEntries(Object.entries(value.rows).filter(([, row]) => row !== 'draft')),
  });
  const store = createStore<any>({ rows: {}, user: 'initial' });
  patch(store, { rows: { mine: 'draft' } });
  persist(store, { key: 'k', storage: memoryStorage({ k: stored({ rows }) }), pick });
  hydrate(store, { rows: {}, user: 'server' });
  expect(store.get()).toEqual({ rows: { ...rows, mine: 'draft' }, user: 'server' });
});

test('a saved value that equals the default still wins over a late server', () => {
  const { store } = visit([], memoryStorage({ k: stored([]) }));
  hydrate(store, ['from the server']);
  expect(store.get()).toEqual([]);
});

test('a value that was changed and changed back while loading is the choice of the user', async () => {
  const storage = gatedStorage({ k: stored('dark') });
  const { store } = visit('light', storage);
  store.set('blue');
  store.set('light');
  await storage.open();
  expect([store.get(), storage.texts.get('k')]).toEqual(['light', stored('light')]);
});

describe('a reset', () => {
  const text = stored({ token: 'secret', theme: 'dark' });
  const defaults = () => ({ token: '', theme: 'light' });

  test.each([
    ['the store', (store) => store, defaults()],
    ['a field', (store) => field(store, 'token'), { token: '', theme: 'dark' }],
  ])('of %s while loading wins, and leaves no copy', async (_, partOf, expected) => {
    const storage = gatedStorage({ k: text });
    const { store } = visit(defaults(), storage);
    reset(partOf(store));
    await storage.open();
    expect([store.get(), [...storage.texts]]).toEqual([expected, [['k', stored(expected)]]]);
  });

  test('before persist, or of another store, claims nothing', async () => {
    const [storage, store] = [gatedStorage({ k: text }), createStore(defaults())];
    reset(store);
    persist(store, { key: 'k', storage });
    reset(createStore(defaults()));
    await storage.open();
    expect(store.get()).toEqual(dataOf(text));
  });
});

test('stored data that an early write displaces is kept', async () => {
  const text = stored({ cart: ['tea'] });
  const storage = gatedStorage({ k: text });
  const { store } = visit({ cart: [] }, storage);
  patch(store, { cart: ['milk'] });
  await storage.open();
  expect(Object.fromEntries(storage.texts)).toEqual({
    k: stored({ cart: ['milk'] }),
    'k.backup': text,
  });
});

test('text that cannot be read does not outrank the server', () => {
  const { store } = visit('initial', memoryStorage({ k: '{"$crosstore":1,' }), { onError() {} });
  hydrate(store, 'server');
  expect(store.get()).toBe('server');
});
