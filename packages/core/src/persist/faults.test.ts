import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { watchErrors } from '../../test/errors';
import { record } from '../../test/record';
import { dataOf, gatedStorage, idle, memoryStorage, stored, visit } from '../../test/storages';
import { MAX_NESTING, MAX_TEXT_LENGTH } from '../codec/limits';
import { createStore, onStoreError } from '../index';
import { persist } from './index';

const errors = watchErrors();
const oneError = (pattern) => expect(errors()).toEqual([expect.stringMatching(pattern)]);
const throwing = (error) => () => {
  throw error;
};
const quotaError = () => new DOMException('Too much', 'QuotaExceededError');

describe('a read that', () => {
  test('hangs lets nothing be written, and loses no write when it ends', async () => {
    const storage = gatedStorage({ k: stored({ a: 1, b: 1 }) });
    const { store, status, flush } = visit({ a: 0, b: 0 }, storage);
    store.set({ a: 2, b: 0 });
    const flushed = flush();
    await idle();
    expect([status.get(), storage.waiting.map(({ name }) => name)]).toEqual(['loading', ['get']]);
    await storage.open();
    await flushed;
    expect(dataOf(storage.texts.get('k'))).toEqual({ a: 2, b: 1 });
  });

  test.each([
    ['throws', throwing(new Error('busy'))],
    ['rejects', () => Promise.reject(new Error('busy'))],
  ])('%s lets nothing be written, until one succeeds', async (_, getItem) => {
    const healthy = memoryStorage({ k: stored({ a: 1, b: 1 }) });
    const storage: any = { ...healthy, getItem };
    const { store, status, ready, flush, clear } = visit({ a: 0, b: 0 }, storage);
    await ready;
    await expect(clear()).rejects.toThrow('busy');
    store.set({ a: 2, b: 0 });
    await expect(flush()).rejects.toThrow('busy');
    expect([status.get(), storage.writes]).toEqual(['error', []]);
    oneError(/could not load "k": the storage failed \(busy\)/);

    storage.getItem = healthy.getItem;
    await flush();
    expect([status.get(), store.get()]).toEqual(['ready', { a: 2, b: 1 }]);
    expect(dataOf(storage.getItem('k'))).toEqual({ a: 2, b: 1 });
  });

  test('gives something other than text lets nothing be written', async () => {
    const storage = memoryStorage({ k: { count: 5 } as any });
    const { store, flush } = visit(0, storage);
    store.set(1);
    await expect(flush()).rejects.toThrow('something other than text');
    expect(storage.writes).toEqual([]);
    oneError(/Make getItem return a string/);
  });
});

describe('text that cannot be used', () => {
  const whole = stored({ n: 5 });
  const upgrade = (step) => ({ version: 1, migrate: { 1: step } });
  const nestedJson = (levels) => `{"n":${'['.repeat(levels - 1)}${']'.repeat(levels - 1)}}`;

  test.each([
    ['not JSON', '{oops', {}, /damaged/],
    ['cut short', whole.slice(0, -3), {}, /damaged/],
    ['a bad envelope', '{"$crosstore":1,"version":"x"}', {}, /envelope is not valid/],
    ['an envelope with no data', '{"$crosstore":1,"version":0}', {}, /damaged/],
    ['an unknown class', '{"$crosstore":1,"version":0,"data":[["class:X",1],[2],0]}', {}, /"X"/],
    ['another type', '[1]', {}, /type Array at .*where the store has type object/],
    ['no step', whole, { version: 1 }, /Add migrate\[1\]/],
    ['a step that throws', whole, upgrade(throwing(new Error('bug'))), /migrate\[1\].*bug/],
    ['a step that rejects', whole, upgrade(() => Promise.reject('bug')), /migrate\[1\].*bug/],
    ['a step that returns nothing', whole, upgrade(() => {}), /returned nothing/],
    [
      'against the schema',
      whole,
      { schema: z.object({ n: z.number() }).refine(({ n }) => n < 5) },
      /schema \(/,
    ],
    ['just too deep', nestedJson(MAX_NESTING + 1), {}, /500 levels/],
    ['far too deep', nestedJson(100_000), {}, /500 levels/],
    ['too long', 'x'.repeat(MAX_TEXT_LENGTH + 1), {}, /the limit is/],
  ])('%s: the default, one error, and a backup', async (_, text, options, message) => {
    const storage = memoryStorage({ k: text });
    const { store, status, ready, flush } = visit({ n: 0 }, storage, options);
    await ready;
    expect([store.get(), status.get()]).toEqual([{ n: 0 }, 'error']);
    store.set({ n: 1 });
    await flush();
    expect(storage.writes).toEqual(['k.backup', 'k']);
    expect(storage.getItem('k.backup') === text).toBe(true);
    expect([dataOf(storage.getItem('k')), status.get()]).toEqual([{ n: 1 }, 'ready']);
    oneError(message);
  });

  test('a second one does not replace the first, and a reload makes no second copy', async () => {
    const storage = memoryStorage();
    for (const text of ['{one', '{one', '{two']) {
      storage.texts.set('k', text);
      await visit(0, storage, { onError() {} }).ready;
    }
    expect(Object.fromEntries(storage.texts)).toEqual({
      k: '{two',
      'k.backup': '{one',
      'k.backup.2': '{two',
    });
  });

  test('one that appears while the page is open is kept too', async () => {
    const storage = memoryStorage({ k: stored(1) });
    const { store, flush } = visit(0, storage);
    storage.texts.set('k', '{oops');
    store.set(2);
    await flush();
    expect(Object.fromEntries(storage.texts)).toEqual({ k: stored(2), 'k.backup': '{oops' });
    oneError(/damaged/);
  });

  test('stays in place while its backup cannot be written', async () => {
    const healthy = memoryStorage({ k: '{oops' });
    const setItem = (key, text) => {
      if (key !== 'k') throw quotaError();
      healthy.setItem(key, text);
    };
    const storage = { ...healthy, setItem };
    const { store, flush, clear } = visit(0, storage, { onError() {} });
    await expect(clear({ backups: false })).rejects.toThrow('backed up first');
    store.set(1);
    await expect(flush()).rejects.toThrow(/backed up first, but the storage is full/);
    expect([...storage.texts]).toEqual([['k', '{oops']]);

    storage.setItem = healthy.setItem;
    await flush();
    expect(Object.fromEntries(storage.texts)).toEqual({ k: stored(1), 'k.backup': '{oops' });
  });

  test('what a schema strips is kept before it is replaced', async () => {
    const text = stored({ n: 1, note: 'mine' });
    const storage = memoryStorage({ k: text });
    const { store, flush } = visit({ n: 0 }, storage, { schema: z.object({ n: z.number() }) });
    store.set({ n: 2 });
    await flush();
    expect(Object.fromEntries(storage.texts)).toEqual({ k: stored({ n: 2 }), 'k.backup': text });
  });
});

test.each([
  [stored(9, 4), /at version 4, and this code at version 3/],
  ['{"state":9,"version":4}', /at version 4, and this code at version 3/],
  ['{"$crosstore":3,"anything', /newer Crosstore saved it, in format 3/],
])('the newer text %s is left alone', async (text, message) => {
  const storage = memoryStorage({ k: text });
  const { store, status, flush, clear } = visit(0, storage, { version: 3 });
  store.set(1);
  await expect(flush()).rejects.toThrow(message);
  await expect(clear()).rejects.toThrow(message);
  expect([store.get(), status.get(), [...storage.texts]]).toEqual([1, 'error', [['k', text]]]);
  oneError(message);
});

describe('a save that fails', () => {
  test('on a full storage leaves the store working, is reported once, and can be made again', async () => {
    const healthy = memoryStorage({ k: stored(1) });
    const storage: any = { ...healthy, setItem: throwing(quotaError()) };
    const { store, status, flush } = visit(0, storage);
    const values = record(store);
    for (const value of [2, 3]) {
      store.set(value);
      await idle();
    }
    expect([values, status.get(), storage.getItem('k')]).toEqual([[1, 2, 3], 'error', stored(1)]);
    oneError(/could not save "k": the storage is full/);

    storage.setItem = healthy.setItem;
    await flush();
    expect([status.get(), storage.getItem('k')]).toEqual(['ready', stored(3)]);
  });

  test.each([
    ['a function', { onDone() {} }, /the function at onDone/],
    ['too deep', JSON.parse('['.repeat(501) + ']'.repeat(501)), /500 levels/],
    ['too long', new Array(65).fill(0).map((_, at) => `${at}`.padEnd(2 ** 20)), /the limit is/],
  ])('on a value that is %s keeps the stored text', async (_, value, message) => {
    const storage = memoryStorage({ k: stored(1) });
    const { store, flush } = visit(0, storage);
    store.set(value);
    await idle();
    expect(storage.writes).toEqual([]);
    oneError(message);
    store.set(2);
    await flush();
    expect(storage.getItem('k')).toEqual(stored(2));
  });

  test('for the size of its log is made with a short one', async () => {
    const value = Object.fromEntries(Array.from({ length: 2000 }, (_, key) => [key, 0]));
    const healthy = memoryStorage();
    const setItem = (key, text) => {
      if (text.length > stored(value).length + 2000) throw quotaError();
      healthy.setItem(key, text);
    };
    const { store, flush } = visit({}, { ...healthy, setItem });
    store.set(value);
    await flush();
    expect(dataOf(healthy.getItem('k'))).toEqual(value);
  });

  test('goes to onError alone, with its cause', async () => {
    const [onError, cause] = [vi.fn(), quotaError()];
    visit(0, { ...memoryStorage(), setItem: throwing(cause) }, { onError }).store.set(1);
    await idle();
    expect(onError.mock.calls.map(([error]) => error.cause)).toEqual([cause]);
  });

  test('and an onError that throws, throw out of no write', async () => {
    const storage = { ...memoryStorage(), setItem: throwing(quotaError()) };
    visit(0, storage, { onError: throwing(new Error('handler')) }).store.set(1);
    await idle();
    expect(errors()).toEqual(['handler']);
  });
});

describe('a write that hangs', () => {
  async function hang() {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const storage = gatedStorage();
    const page = visit({ a: 0, b: 0 }, storage);
    page.store.set({ a: 1, b: 0 });
    const flushed = page.flush();
    await storage.open('set');
    const hanging = storage.waiting.shift()!;
    await vi.advanceTimersByTimeAsync(9_999);
    expect(page.status.get()).toBe('ready');
    await vi.advanceTimersByTimeAsync(1);
    await expect(flushed).rejects.toThrow('no answer in 10 seconds');
    expect(page.status.get()).toBe('error');
    oneError(/could not save "k".*no answer in 10 seconds/);
    return { ...page, storage, hanging };
  }

  test('is an error after 10 seconds, and is made again with no further write', async () => {
    const { storage, status } = await hang();
    await storage.open();
    expect([status.get(), dataOf(storage.texts.get('k'))]).toEqual(['ready', { a: 1, b: 0 }]);
  });

  test('and lands after later ones takes none of them back', async () => {
    const { storage, store, hanging } = await hang();
    store.set({ a: 2, b: 2 });
    await storage.open();
    hanging.pass();
    await storage.open();
    expect([store.get(), dataOf(storage.texts.get('k'))]).toEqual(Array(2).fill({ a: 2, b: 2 }));
  });
});

test('onStoreError is told the name of the store', () => {
  const handler = vi.fn();
  onTestFinished(onStoreError(handler));
  persist(createStore(0, { name: 'count' }), { key: 'k', storage: memoryStorage({ k: '{oops' }) });
  expect(handler).toHaveBeenCalledExactlyOnceWith(expect.any(Error), { store: 'count' });
  oneError(/damaged/);
});

test.each(['1', '{"since":1,"floor":0}', '{"since":1,"floor":0,"paths":{"9e99":"-"}}'])(
  'the damaged log %s does not keep the value from opening',
  (writes) => {
    const text = `${stored(5).slice(0, -1)},"writes":${writes}}`;
    expect(visit(0, memoryStorage({ k: text })).store.get()).toBe(5);
  },
);

test('a value at the limit of nesting is saved, loaded and saved again', async () => {
  const nested = (leaf) => Array.from({ length: MAX_NESTING }).reduce((a) => ({ a }), leaf);
  const storage = memoryStorage();
  for (const leaf of [1, 2]) {
    const { store, flush } = visit(nested(0), storage);
    expect(JSON.stringify(store.get())).toBe(JSON.stringify(nested(leaf - 1)));
    store.set(nested(leaf));
    await flush();
  }
  expect(storage.writes).toEqual(['k', 'k']);
});
