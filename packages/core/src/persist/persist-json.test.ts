import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { bundleCopy, loadCopy } from '../../test/copies';
import { watchErrors } from '../../test/errors';
import { Network } from '../../test/network';
import { memoryStorage } from '../../test/storages';
import {
  collection,
  createStore,
  field,
  lens,
  reset,
  transaction,
  undoable,
  validate,
} from '../index';
import { hydrateStores } from '../ssr/hydrate/index';
import { dehydrateStores } from '../ssr/server/browser';
import { sync } from '../sync/index';
import { persist, persistJson } from './index';

const takeErrors = watchErrors();
afterEach(() => vi.unstubAllGlobals());

function keep(store: any, storage: any, options = {}) {
  onTestFinished(persistJson(store, { key: 'k', storage, ...options }));
  return store;
}

const visit = (initial: unknown, storage: any, options = {}) =>
  keep(createStore(initial), storage, options);
const contents = (storage) => Object.fromEntries(storage.texts);

/** A storage that says when it has changed from outside. */
function watchedStorage(entries = {}) {
  const storage = memoryStorage(entries);
  const listeners = new Set<() => void>();
  return {
    ...storage,
    subscribe: (_key, onChange) => (listeners.add(onChange), () => listeners.delete(onChange)),
    change(text?: string) {
      if (text === undefined) storage.texts.delete('k');
      else storage.texts.set('k', text);
      for (const listener of listeners) listener();
    },
  };
}

test.each([
  ['light', 'dark'],
  ['light', ''],
  ['light', '42'],
  ['light', null],
  [1, 0],
  [true, false],
  [[], [1]],
  [null, { a: [1, { b: null }] }],
  [null, { state: 'open', version: 3 }],
  [
    { state: 'new', version: 1 },
    { state: 'open', version: 3 },
  ],
])('a store of %j saves %j as plain JSON, and a later visit has it', (initial, value) => {
  const storage = memoryStorage();
  const store = visit(initial, storage);
  expect(storage.writes).toEqual([]);
  store.set(value);
  expect(visit(initial, storage).get()).toEqual(value);
  expect([storage.writes, contents(storage)]).toEqual([['k'], { k: JSON.stringify(value) }]);
});

test.each([
  ['auto', 12],
  ['asc', false],
  [[], null],
  [{ name: 'guest' }, null],
  [0, 'auto'],
  [{}, { state: 'open', version: 3 }],
])('a store of %j gets %j back, which bare JSON would not give', (initial, value) => {
  const storage = memoryStorage();
  visit(initial, storage).set(value);
  expect(visit(initial, storage).get()).toEqual(value);
});

test.each([
  ['dark', 'light', 'dark', 0],
  ['12345', '', '12345', 0],
  ['true', '', 'true', 0],
  ['{"size":2}', { size: 1, font: 'serif' }, { size: 2, font: 'serif' }, 0],
  ['{"state":{"size":2},"version":0}', { size: 1 }, { size: 2 }, 0],
  ['null', ['tea'], ['tea'], 1],
  ['{}', ['tea'], ['tea'], 1],
  ['"2"', 1, 1, 1],
  ['dark', null, null, 1],
])('finding %s for a store of %j, it gives what persist gives', (text, initial, value, faults) => {
  for (const start of [persistJson, (store, options) => persist(store, options).stop]) {
    const storage = memoryStorage({ k: text });
    const store = createStore(initial);
    start(store, { key: 'k', storage })();
    expect([store.get(), takeErrors().length]).toEqual([value, faults]);
    expect(storage.getItem('k')).toBe(text);
  }
});

describe('version', () => {
  const migrate = { 1: (names) => ({ names }), 2: ({ names }) => ({ count: names.length }) };

  test.each(['["a","b"]', '{"state":{"names":["a","b"]},"version":1}'])(
    '%s is migrated, filled in and saved once',
    (text) => {
      const storage = memoryStorage({ k: text });
      for (const steps of [migrate, {}]) {
        const store = visit({ count: 0, isNew: true }, storage, { version: 2, migrate: steps });
        expect(store.get()).toEqual({ count: 2, isNew: true });
      }
      expect([storage.writes, contents(storage)]).toEqual([
        ['k'],
        { k: '{"state":{"count":2,"isNew":true},"version":2}' },
      ]);
    },
  );

  test.each([
    ['is missing', undefined],
    ['returns nothing', () => {}],
    ['is async', async (old) => old],
    ['throws', () => JSON.parse('')],
  ])('a step that %s is reported, and the text is backed up', (_, step) => {
    const storage = memoryStorage({ k: '[1]' });
    const store = visit([], storage, { version: 1, migrate: { 1: step } });
    expect([store.get(), contents(storage)]).toEqual([[], { k: '[1]', 'k.backup': '[1]' }]);
    expect(takeErrors()).toEqual([expect.stringContaining('cannot load "k"')]);
  });

  test.each([undefined, 1])('code at version %s leaves newer data alone', (version) => {
    const storage = memoryStorage();
    const old = visit({ size: 1 }, storage, { version });
    visit({ px: 1 }, storage, { version: 2 }).set({ px: 2 });
    old.set({ size: 3 });
    expect(contents(storage)).toEqual({ k: '{"state":{"px":2},"version":2}' });
    expect(takeErrors()).toEqual(Array(2).fill(expect.stringContaining('a newer version')));
  });
});

describe('pick', () => {
  test('saves and follows its keys alone, and the others may hold anything', () => {
    const storage = watchedStorage({ k: '{"size":2,"token":"secret"}' });
    const open = new Set(['menu']);
    const store = visit({ size: 1, token: '', open: null }, storage, { pick: ['size', 'font'] });
    store.update((value) => ({ ...value, open }));
    expect([store.get(), storage.writes]).toEqual([{ size: 2, token: '', open }, []]);
    store.update((value) => ({ ...value, font: 'serif' }));
    expect(contents(storage)).toEqual({ k: '{"size":2,"font":"serif"}' });
    storage.change('{"size":3}');
    expect(store.get()).toStrictEqual({ size: 3, token: '', open });
    storage.change();
    expect(store.get()).toStrictEqual({ size: 1, token: '', open });
  });

  test("leaves the other keys to the server's value", () => {
    const storage = memoryStorage({ k: '{"theme":"dark"}' });
    const store = visit({ theme: 'light', user: '' }, storage, { pick: ['theme'] });
    hydrateStores(
      { store },
      dehydrateStores({ store: createStore({ theme: 'sepia', user: 'Ada' }) }),
    );
    expect([store.get(), storage.writes]).toEqual([{ theme: 'dark', user: 'Ada' }, []]);
  });
});

test.each(['pick', 'migrate'])('refuses a function for %s', (name) => {
  expect(() => visit({}, memoryStorage(), { [name]: (state) => state })).toThrow(`${name}: `);
});

test('saves an edit in place, and not a failed transaction', () => {
  const storage = memoryStorage();
  const store = visit({ size: 1 }, storage);
  store.update((value) => (value.size++, value));
  expect(() => transaction(() => [store.set({}), JSON.parse('')])).toThrow();
  expect([storage.writes, contents(storage)]).toEqual([['k'], { k: '{"size":2}' }]);
});

test('undefined removes the key', () => {
  const storage = memoryStorage({ k: '"ada"' });
  reset(visit(undefined, storage));
  expect(contents(storage)).toEqual({});
});

test('follows a change from outside, with no echo and no undo step, until it stops', () => {
  const storage = watchedStorage();
  const controller = new AbortController();
  const store = visit({ size: 1 }, storage, { signal: controller.signal });
  const history = undoable(store);
  storage.change('{ "size": 2 }');
  expect(store.get()).toEqual({ size: 2 });
  storage.change();
  expect([store.get(), history.canUndo.get()]).toEqual([{ size: 1 }, false]);
  controller.abort();
  storage.change('{"size":3}');
  expect(store.get()).toEqual({ size: 1 });
  store.set({ size: 4 });
  expect(storage.writes).toEqual([]);
});

test('the stores of two bundles on one key follow each other', () => {
  const storage = memoryStorage();
  const other = loadCopy<any>({ index: ['createStore'], 'persist/index': ['persistJson'] });
  const [ours, theirs] = [visit(0, storage), other.createStore(0)];
  onTestFinished(other.persistJson(theirs, { key: 'k', storage }));
  ours.set(1);
  theirs.update((count) => count + 1);
  expect([ours.get(), storage.writes]).toEqual([2, ['k', 'k']]);
});

test.each(['"light"', '"dark"'])("a stored %s wins over the server's value", (text) => {
  const payload = dehydrateStores({ theme: createStore('sepia') });
  const [early, late] = [createStore('light'), createStore('light')];
  hydrateStores({ theme: early }, payload);
  for (const store of [early, late]) keep(store, memoryStorage({ k: text }));
  hydrateStores({ theme: late }, payload);
  expect([early.get(), late.get()]).toEqual(Array(2).fill(JSON.parse(text)));
});

describe("the server's value", () => {
  const hydrate = (store, value, options?) =>
    hydrateStores({ store }, dehydrateStores({ store: createStore(value) }), options);

  test('is not saved, whichever starts first, and a choice of the initial value then is', () => {
    const storage = memoryStorage();
    const [early, late] = [createStore('en'), createStore('en')];
    hydrate(early, 'fr');
    for (const store of [early, late]) keep(store, storage);
    hydrate(late, 'fr');
    expect(storage.writes).toEqual([]);
    late.set('en');
    expect(contents(storage)).toEqual({ k: '"en"' });
  });

  test('is not saved through a field or a lens', () => {
    const storage = memoryStorage();
    const settings = createStore({ locale: 'en' });
    keep(field(settings, 'locale'), storage);
    keep(lens(settings, { get: ({ locale }) => locale, set: (locale) => ({ locale }) }), storage);
    hydrate(settings, { locale: 'fr' });
    expect([settings.get(), storage.writes]).toEqual([{ locale: 'fr' }, []]);
  });

  test('is saved with the first edit', () => {
    const storage = memoryStorage();
    const tags = keep(collection<string>([], { key: (tag) => tag }), storage);
    hydrate(tags, ['tea']);
    tags.put('jam');
    expect([storage.writes, contents(storage)]).toEqual([['k'], { k: '["tea","jam"]' }]);
  });

  test('is saved when it replaces', () => {
    const storage = memoryStorage();
    hydrate(visit('en', storage), 'fr', { replace: true });
    expect(contents(storage)).toEqual({ k: '"fr"' });
  });
});

test("a peer's write wins over what a newcomer loads, and is saved", () => {
  const network = new Network();
  const join = (store) => {
    const { stop } = sync(store, { name: 'theme', transport: network.transport() });
    onTestFinished(stop);
    network.settle();
    return store;
  };
  const open = join(createStore('light'));
  open.set('dark');
  const storage = memoryStorage({ k: '"sepia"' });
  const newcomer = join(visit('light', storage));
  expect([open.get(), newcomer.get(), contents(storage)]).toEqual([
    'dark',
    'dark',
    { k: '"dark"' },
  ]);
});

test("a storage that answers '' for a missing key gives the initial value", () => {
  const storage = { ...memoryStorage(), getItem: () => '' };
  expect([visit('light', storage).get(), takeErrors()]).toEqual(['light', []]);
});

describe('text that it cannot load', () => {
  test('is backed up once, beside earlier backups, and reported', () => {
    const storage = memoryStorage({ k: '{"cut', 'k.backup': 'earlier' });
    visit(0, storage, { onError() {} });
    const store = visit(0, storage);
    expect(takeErrors()).toEqual([expect.stringContaining('cannot load "k", and made a backup')]);
    store.set(1);
    expect(contents(storage)).toEqual({
      k: '1',
      'k.backup': 'earlier',
      'k.backup.2': '{"cut',
    });
  });

  test('includes a value that validate refuses', () => {
    const storage = memoryStorage({ k: '"x"' });
    const store = createStore('light');
    validate(store, z.string().min(2));
    keep(store, storage);
    expect([store.get(), storage.getItem('k.backup')]).toEqual(['light', '"x"']);
    expect(takeErrors()).toHaveLength(1);
  });

  test('is not replaced while there is no room for its backup', () => {
    const storage = memoryStorage({ k: '{"cut' });
    const setItem = (key, text) => (key === 'k' ? storage.setItem(key, text) : JSON.parse(''));
    visit(0, { ...storage, setItem }).set(1);
    expect([contents(storage), takeErrors().length]).toEqual([{ k: '{"cut' }, 2]);
  });
});

test('text that it has not seen is backed up before a save replaces it', () => {
  const storage = memoryStorage();
  const store = visit('light', storage);
  storage.setItem('k', '"sepia"');
  store.set('dark');
  expect(contents(storage)).toEqual({ k: '"dark"', 'k.backup': '"sepia"' });
});

test('a full storage goes to onError, not to the writer, and the next write tries again', () => {
  const storage = memoryStorage();
  const full = new Error('full');
  const setItem = vi.fn(storage.setItem).mockImplementationOnce(() => {
    throw full;
  });
  const onError = vi.fn();
  const store = visit(0, { ...storage, setItem }, { onError });
  store.set(1);
  expect([store.get(), onError.mock.calls]).toEqual([1, [[full]]]);
  store.set(2);
  expect(contents(storage)).toEqual({ k: '2' });
});

test.each([
  ['a Map', new Map()],
  ['a Date', { at: new Date() }],
  ['an instance', [new (class Money {})()]],
  ['NaN', { size: NaN }],
  ['a BigInt', 1n],
  ['a function', { run() {} }],
  ['an object with toJSON', { toJSON: () => 1 }],
  ['undefined in an array', [undefined]],
  ['a hole in an array', Array(1)],
  ['a cycle', ((list) => (list.push(list), list))([] as unknown[])],
])('refuses %s, and keeps what was stored', (_, value) => {
  const storage = memoryStorage({ k: '1' });
  visit(0, storage).set(value);
  expect(takeErrors()).toEqual([expect.stringMatching(/JSON would change\. Use persist\(\)/)]);
  expect(contents(storage)).toEqual({ k: '1' });
});

describe('beside persist', () => {
  test('never overwrites what persist stored, also later', async () => {
    const storage = memoryStorage();
    const [small, full] = [visit('light', storage), createStore('light')];
    const saved = persist(full, { key: 'k', storage });
    full.set('sepia');
    await saved.flush();
    saved.stop();
    const before = contents(storage);
    small.set('dark');
    expect([visit('light', storage).get(), contents(storage)]).toEqual(['light', before]);
    expect(takeErrors()).toEqual(Array(2).fill(expect.stringContaining('Use persist()')));
  });

  test.each([
    ['light', '42'],
    [1, 2],
    [{ size: 1 }, { size: 2 }],
  ])('persist adopts its text, for a store of %j', (initial, value) => {
    const storage = memoryStorage();
    const small = createStore<unknown>(initial);
    const stop = persistJson(small, { key: 'k', storage });
    small.set(value);
    stop();
    const full = createStore(initial);
    persist(full, { key: 'k', storage }).stop();
    expect(full.get()).toEqual(value);
  });

  test('an asynchronous storage is left alone', () => {
    const storage = memoryStorage();
    visit(0, { ...storage, getItem: async () => '1' }).set(2);
    expect(takeErrors()).toEqual(Array(2).fill(expect.stringContaining('Use persist()')));
    expect(storage.writes).toEqual([]);
  });

  test('it brings none of the code of persist', () => {
    const marks = /schema|registerClass/;
    expect(bundleCopy({ 'persist/index': ['persist'] })).toMatch(marks);
    expect(bundleCopy({ 'persist/index': ['persistJson'] })).not.toMatch(marks);
  });
});

test("on a server it leaves Node's localStorage alone", () => {
  const storage = memoryStorage({ k: '1' });
  vi.stubGlobal('localStorage', storage);
  const store = visit(0, undefined);
  expect(store.get()).toBe(0);
  store.set(2);
  expect(storage.writes).toEqual([]);
});

test('refuses a missing key', () => {
  expect(() => persistJson(createStore(0), {} as any)).toThrow('needs a key');
});
