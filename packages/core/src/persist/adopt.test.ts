// @vitest-environment jsdom
import {
  persistentAtom,
  persistentBoolean,
  persistentJSON,
  persistentMap,
} from '@nanostores/persistent';
import { createStore as createJotaiStore } from 'jotai/vanilla';
import { atomWithStorage } from 'jotai/vanilla/utils';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { persist as zustandPersist } from 'zustand/middleware';
import { createStore as createZustandStore } from 'zustand/vanilla';
import { watchErrors } from '../../test/errors';
import { memoryStorage, stored, visit } from '../../test/storages';

const errors = watchErrors();
beforeEach(() => localStorage.clear());

function adopted(initial, options = {}) {
  const page = visit(initial, localStorage, options);
  onTestFinished(page.stop);
  return page.store.get();
}

describe('from Zustand', () => {
  const save = (state, options = {}) =>
    createZustandStore(zustandPersist(() => ({ act() {} }), { name: 'k', ...options })).setState(
      state,
    );

  test('the state is unwrapped, and stays as it is until the first write', async () => {
    save({ items: ['tea'], user: { name: 'Ada' } });
    const text = localStorage.getItem('k');
    const { store, flush, stop } = visit({ items: [], user: { name: '', age: 0 } }, localStorage);
    await flush();
    expect(store.get()).toEqual({ items: ['tea'], user: { name: 'Ada', age: 0 } });
    expect(localStorage.getItem('k')).toBe(text);
    store.update((state) => ({ ...state, items: [] }));
    stop();
    expect({ ...localStorage }).toMatchObject({ k: stored(store.get()), 'k.backup': text });
  });

  test('its version picks the migration steps', () => {
    save({ count: 5 }, { version: 2 });
    const migrate = { 2: () => ({ total: -1 }), 3: ({ count }) => ({ total: count }) };
    expect(adopted({ total: 0 }, { version: 3, migrate })).toEqual({ total: 5 });
  });

  test.each([
    ['1', [2]],
    [1.5, [1, 2]],
    ['1.0.0', [1, 2]],
  ])('its version %j leads to the steps %j', (version, steps) => {
    save({ steps: [] }, { version });
    const step = (number) => (old) => ({ steps: [...old.steps, number] });
    const migrate = { 1: step(1), 2: step(2) };
    expect(adopted({ steps: [] }, { version: 2, migrate })).toEqual({ steps });
  });

  test('what partialize left out has its default', () => {
    save({ theme: 'dark', token: 't' }, { partialize: ({ theme }) => ({ theme }) });
    expect(adopted({ theme: 'light', token: '' })).toEqual({ theme: 'dark', token: '' });
  });

  test('a Date is a Date again, and the Map and Set that it emptied are a Map and a Set', () => {
    save({ at: new Date(5), map: new Map([[1, 1]]), set: new Set([1]) });
    const defaults = { at: new Date(0), map: new Map(), set: new Set() };
    expect(adopted(defaults)).toStrictEqual({ ...defaults, at: new Date(5) });
  });

  test('a state with no version is unwrapped, unless the store may have that key', () => {
    save({ count: 1 }, { version: undefined });
    expect(localStorage.getItem('k')).toBe('{"state":{"count":1}}');
    expect(adopted({ count: 0 })).toEqual({ count: 1 });
    for (const initial of [{ state: {} }, {}]) {
      expect(adopted(initial)).toEqual({ state: { count: 1 } });
    }
  });

  test('a state with the keys state and version is unwrapped once', () => {
    save({ state: 'CA', version: 7 });
    expect(adopted({ state: '', version: 0 })).toEqual({ state: 'CA', version: 7 });
    localStorage.setItem('k', '{"state":"NY","version":8}');
    expect(adopted({ state: '', version: 0 })).toEqual({ state: 'NY', version: 8 });
  });
});

describe('from Nano Stores', () => {
  test.each(['dark', '', '42', 'true', 'null', '{"a":1}', '{oops', ' two  words\n'])(
    'the string %j',
    (value) => {
      persistentAtom<string>('k', 'light').set(value);
      expect(adopted('light')).toBe(value);
    },
  );

  test('a string with no default needs a schema', () => {
    persistentAtom<string | undefined>('k').set('fr');
    expect(adopted(undefined, { schema: z.string().optional() })).toBe('fr');
    expect(adopted(undefined)).toBeUndefined();
    expect(errors()).toEqual([expect.stringMatching(/bare string.*`schema`/)]);
  });

  test.each([true, false])('the boolean %s', (value) => {
    persistentBoolean('k', !value).set(value);
    expect(adopted(!value)).toBe(value);
  });

  test('JSON', () => {
    persistentJSON<object[]>('k', []).set([{ id: 1 }]);
    expect(adopted([])).toEqual([{ id: 1 }]);
  });

  test('a map, once its keys are gathered as the guide shows', () => {
    persistentMap('k:', { theme: 'light' }).setKey('theme', 'dark');
    const entries = Object.entries(localStorage)
      .filter(([key]) => key.startsWith('k:'))
      .map(([key, text]) => [key.slice('k:'.length), text]);
    localStorage.setItem('k', JSON.stringify(Object.fromEntries(entries)));
    expect(adopted({ theme: 'light', side: 'left' })).toEqual({ theme: 'dark', side: 'left' });
  });
});

test.each([
  ['light', 'dark'],
  ['light', '42'],
  ['light', ''],
  [0, 1.5],
  [true, false],
  [[], [{ id: 1 }]],
  [{ a: 0 }, { a: 1, b: [2] }],
  [null, { name: 'Ada' }],
  [null, 'Ada'],
  [new Date(0), new Date(5)],
])('from Jotai: over the default %j, %j', (initial, value) => {
  createJotaiStore().set(atomWithStorage<unknown>('k', initial), value);
  expect(adopted(initial)).toStrictEqual(value);
});

test('from Jotai: null, where the schema allows it in place of a string', () => {
  createJotaiStore().set(atomWithStorage<unknown>('k', 'light'), null);
  expect(adopted('light', { schema: z.string().nullable() })).toBeNull();
  expect(adopted('light', { schema: z.string() })).toBe('null');
});

test.each(['light', 5, { a: 1 }, null])(
  'from Jotai: a cleared atom gives the default %j',
  (initial) => {
    createJotaiStore().set(atomWithStorage<unknown>('k', initial), undefined);
    expect([localStorage.getItem('k'), adopted(initial)]).toEqual(['undefined', initial]);
  },
);

test('a storage that answers with empty text for a missing key', async () => {
  const memory = memoryStorage();
  const storage = { ...memory, getItem: (key) => memory.getItem(key) ?? '' };
  const { store, status, flush } = visit({ n: 0 }, storage);
  expect([store.get(), status.get()]).toEqual([{ n: 0 }, 'ready']);
  store.set({ n: 1 });
  await flush();
  memory.texts.set('k', '{oops');
  visit({ n: 0 }, storage, { onError() {} });
  expect([memory.writes, memory.texts.get('k.backup')]).toEqual([['k', 'k.backup'], '{oops']);
});

test('from redux-persist, as the reference shows: the other slices are untouched', () => {
  const root = JSON.stringify({ todos: '["tea"]', user: '{"id":1}', _persist: '{"version":-1}' });
  localStorage.setItem('persist:root', root);
  localStorage.setItem('k', JSON.parse(localStorage.getItem('persist:root')!).todos);
  const { store, stop } = visit([], localStorage);
  store.update((todos) => [...todos, 'jam']);
  stop();
  expect({ ...localStorage }).toMatchObject({ 'persist:root': root, k: stored(['tea', 'jam']) });
});

describe('a schema that converts', () => {
  test.each([
    [z.array(z.string()).transform((tags) => new Set(tags)), ['a'], new Set(['a'])],
    [z.iso.datetime().transform((text) => new Date(text)), new Date(5), new Date(5)],
    [z.array(z.any()).transform((pairs) => new Map(pairs)), [[1, 2]], new Map([[1, 2]])],
  ])('loads on every visit (%#)', (converting, json, value) => {
    localStorage.setItem('k', JSON.stringify({ value: json, visits: 0 }));
    const schema = z.object({ value: converting, visits: z.number() });
    for (const visits of [0, 1, 2]) {
      const { store, stop } = visit({ value: null, visits: 0 }, localStorage, { schema });
      expect(store.get()).toEqual({ value, visits });
      store.set({ value, visits: visits + 1 });
      stop();
    }
  });

  test('to what it could not load again is refused at once', () => {
    localStorage.setItem('k', '"12"');
    expect(adopted(0, { schema: z.string().transform(Number) })).toBe(0);
    expect(errors()).toEqual([expect.stringMatching(/refuses its own output.*`migrate`/)]);
    expect(localStorage.getItem('k.backup')).toBe('"12"');
  });
});

describe('from the app’s own code', () => {
  test.each(['\uFEFF{"n":1}', '{\r\n\t"n": 1\r\n}\r\n', '{"n":1.0}', '{"\\u006e":1e0}'])(
    'the JSON %j',
    (text) => {
      localStorage.setItem('k', text);
      expect(adopted({ n: 0 })).toEqual({ n: 1 });
    },
  );

  test.each([
    '2024-02-29T12:00:00Z',
    '2024-02-29T12:00Z',
    '2024-02-29 12:00:00.000000+00',
    '2024-02-29T17:30:00+05:30',
    '2024-03-01T01:00:00+1300',
    '2024-02-29T08:00:00.000-04:00',
  ])('the time %s, where the default is a Date', (at) => {
    localStorage.setItem('k', JSON.stringify({ at }));
    expect(adopted({ at: new Date(0) })).toEqual({ at: new Date(Date.UTC(2024, 1, 29, 12)) });
  });

  test.each(['2024-02-29T12:00:00', '01/02/2024', '2024-02-30T12:00:00Z', '2024-02-29T25:00Z'])(
    'the time %s, which names no one moment, is refused',
    (due) => {
      localStorage.setItem('k', JSON.stringify({ due }));
      expect(adopted({ due: new Date(0) })).toEqual({ due: new Date(0) });
      expect(errors()).toEqual([expect.stringMatching(/type string at due.*`migrate`/)]);
    },
  );

  test('untagged JSON is version 0', () => {
    localStorage.setItem('k', '["tea"]');
    const migrate = { 1: (items) => ({ items }) };
    expect(adopted({ items: [] }, { version: 1, migrate })).toEqual({ items: ['tea'] });
  });

  test.each(['{"id":12345678901234567890}', '{"id":1,"id":2}'])(
    '%s, of which parsing drops a part, is backed up',
    (text) => {
      localStorage.setItem('k', text);
      const { store, stop } = visit({ id: 0 }, localStorage);
      store.set({ id: 3 });
      stop();
      expect(localStorage.getItem('k.backup')).toBe(text);
    },
  );
});
