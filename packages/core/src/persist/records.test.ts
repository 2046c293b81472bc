// @vitest-environment jsdom
// Large values on `localStorage`, which are saved as a base and change records.

import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { watchErrors } from '../../test/errors';
import { Network } from '../../test/network';
import { dataOf, idle } from '../../test/storages';
import { collection, createStore, field, patch, reset } from '../index';
import { persist } from './index';

const takeErrors = watchErrors();
beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] }));
afterEach(() => {
  localStorage.clear();
  vi.restoreAllMocks();
  vi.useRealTimers();
});

const rows = (count = 1000) =>
  Array.from({ length: count }, (_, id) => ({ id, text: '.'.repeat(40) }));
const list = (key = ({ id }) => id) => collection<any>([], { key });
const recordKeys = () => Object.keys(localStorage).filter((key) => key.includes('.change.'));
const everything = () => Object.values(localStorage).join();

function open(store, options = {}) {
  const saved = persist(store, { key: 'k', ...options });
  onTestFinished(saved.stop);
  return { store, ...saved };
}

/** A page that has saved this value as the base. */
async function withBase(store, value, options = {}) {
  const page = open(store, options);
  store.set(value);
  await page.flush();
  await vi.advanceTimersByTimeAsync(5000);
  expect(Object.keys(localStorage)).toEqual(['k']);
  return page;
}

test('a save writes the edit alone, and the next visit has every edit, in order', async () => {
  const { store, flush, stop } = await withBase(list(), rows());
  const base = localStorage.getItem('k');
  store.put({ id: 5, text: 'edited', at: new Date(5) });
  await flush();
  expect(recordKeys().map((key) => localStorage[key].length < 500)).toEqual([true]);
  store.remove(7);
  store.update((items) => [{ id: 'top' }, ...items]);
  stop();
  expect(localStorage.getItem('k')).toBe(base);
  expect(open(list()).store.get()).toEqual(store.get());
});

test('records are folded once they outgrow half of the base, so the storage stays bounded', async () => {
  const { store, flush } = await withBase(list(), rows());
  const size = everything().length;
  for (let count = 0; count < 400; count++) {
    store.put({ id: count % 20, text: `${count}`.padEnd(400, '.') });
    await flush();
    await vi.advanceTimersByTimeAsync(1000);
    expect(everything().length).toBeLessThan(size * 2);
  }
  expect(dataOf(localStorage.getItem('k'))[0].text).toMatch(/^\d/);
});

test('the edits that follow a fold are records again at once', async () => {
  const { store, flush } = await withBase(list(), rows());
  const edit = (count) => (store.put({ id: 0, text: `${count}`.padEnd(2000, '.') }), flush());
  const first = localStorage.getItem('k');
  for (let count = 0; count < 200 && localStorage.getItem('k') === first; count++)
    await edit(count);
  const folded = localStorage.getItem('k');
  for (const count of [-1, -2, -3]) await edit(count);
  expect([folded === first, localStorage.getItem('k') === folded]).toEqual([false, true]);
});

test('a page that is left folds its records, so that the key alone holds the value', async () => {
  const { store, flush } = await withBase(list(), rows());
  store.put({ id: 5, text: 'edited' });
  await flush();
  window.dispatchEvent(new Event('pagehide'));
  expect(JSON.parse(localStorage.getItem('k')!).state).toEqual(store.get());
});

test('records are applied before a migration, even one that changes how keys are found', async () => {
  const { store, stop } = await withBase(list(), rows());
  store.put({ id: 5, text: 'edited' });
  stop();
  const migrate = { 1: (items) => items.map(({ id, text }) => ({ name: `#${id}`, text })) };
  const next = open(
    list(({ name }: any) => name),
    { version: 1, migrate },
  );
  expect(next.store.item('#5').get()).toEqual({ name: '#5', text: 'edited' });
  await vi.advanceTimersByTimeAsync(5000);
  expect(Object.keys(localStorage)).toEqual(['k']);
});

test('a schema checks what the records hold, and the backup has them too', async () => {
  const { store, stop } = await withBase(list(), rows());
  store.put({ id: 5, text: 404 });
  stop();
  const next = open(list(), { schema: z.array(z.object({ id: z.number(), text: z.string() })) });
  expect(next.store.get()).toEqual(rows().filter(({ id }) => id !== 5));
  expect(takeErrors()).toEqual([expect.stringMatching(/whole \(\[5\]\.text/)]);
  next.store.remove(0);
  await next.flush();
  expect(dataOf(localStorage.getItem('k.backup'))[5]).toEqual({ id: 5, text: 404 });
});

test('a damaged record is backed up, and the others are loaded', async () => {
  const { store, flush, stop } = await withBase(list(), rows());
  store.put({ id: 1, text: 'first' });
  await flush();
  localStorage.setItem(recordKeys()[0], '{oops');
  store.put({ id: 2, text: 'second' });
  stop();
  const next = open(list());
  expect(next.store.item(2).get().text).toBe('second');
  next.store.remove(0);
  await next.flush();
  expect(localStorage.getItem('k.backup')).toBe('{oops');
});

test('a default key that a record removes stays removed, and a key outside pick is in no record', async () => {
  const create = () => createStore<any>({ filters: { size: 'M' }, text: '', token: '' });
  const options = { pick: ['filters', 'text'] };
  const { store, stop } = await withBase(
    create(),
    { ...create().get(), text: '.'.repeat(40_000) },
    options,
  );
  patch(store, { filters: {}, token: 'secret' });
  stop();
  expect([recordKeys().length, everything().includes('secret')]).toEqual([1, false]);
  expect(open(create(), options).store.get()).toMatchObject({ filters: {}, token: '' });
});

test.each([
  ['a new default', { prefs: { font: 1, size: 2 } }, {}],
  ['a key that pick has gained', { prefs: { font: 1, size: 2 } }, { pick: ['text', 'prefs'] }],
  [
    "a schema's default",
    {},
    { schema: z.object({ text: z.string(), prefs: z.any().default({ font: 1, size: 2 }) }) },
  ],
])('a write into %s, which the base lacks, is kept', async (_, defaults, options) => {
  const text = '.'.repeat(40_000);
  (await withBase(createStore({ text: '' }), { text })).stop();
  const create = () => createStore<any>({ text: '', ...defaults });
  const { store, flush, stop } = open(create(), options);
  field(store, 'prefs', 'font').set(5);
  await flush();
  await vi.advanceTimersByTimeAsync(5000);
  const base = localStorage.getItem('k');
  field(store, 'prefs', 'size').set(6);
  stop();
  expect(localStorage.getItem('k')).toBe(base);
  expect(open(create(), options).store.get().prefs).toEqual({ font: 5, size: 6 });
});

test('a key that is taken out of pick leaves a large value with the next save', async () => {
  const create = () => createStore({ text: '', count: 0, token: '' });
  (await withBase(create(), { text: '.'.repeat(40_000), count: 0, token: 'secret' })).stop();
  const { store, flush } = open(create(), { pick: ['text', 'count'] });
  patch(store, { count: 1 });
  await flush();
  expect(everything()).not.toContain('secret');
});

test("after the app's own code removes the key, a save writes the whole value again", async () => {
  const { store, stop } = await withBase(list(), rows());
  localStorage.clear();
  store.put({ id: 5, text: 'edited' });
  stop();
  expect(open(list()).store.get()).toEqual(store.get());
});

test.each([10, 1000])(
  'the records of %i rows bring nothing back once the key is gone',
  async (count) => {
    const { store, stop } = await withBase(list(), rows(count));
    store.put({ id: 'secret' });
    stop();
    localStorage.removeItem('k');
    expect(open(list()).store.get()).toEqual([]);
  },
);

test('clear() removes the records, and soon its own mark', async () => {
  const { store, flush, clear } = await withBase(list(), rows());
  store.put({ id: 'secret' });
  await flush();
  reset(store);
  await clear();
  expect(everything()).not.toContain('secret');
  await vi.advanceTimersByTimeAsync(5000);
  expect(localStorage).toHaveLength(0);
});

test.each([10, 1000])(
  'with %i rows, a tab does not save again what its peer has saved',
  async (count) => {
    const network = new Network();
    const [a, b] = [await withBase(list(), rows(count)), open(list())];
    for (const { store } of [a, b]) network.join(store);
    network.settle();
    await vi.advanceTimersByTimeAsync(5000);
    const setItem = vi.spyOn(Storage.prototype, 'setItem');
    field(a.store.item(5), 'text').set('edited');
    network.settle();
    await idle();
    const written = setItem.mock.calls.length;
    await vi.advanceTimersByTimeAsync(5000);
    expect([b.store.item(5).get().text, setItem.mock.calls.length]).toEqual(['edited', written]);
    expect(written).toBe(count === 10 ? 2 : 1);
  },
);

test('the write of a peer that has no persist is saved', async () => {
  const network = new Network();
  const { store } = await withBase(list(), rows());
  const [, widget] = [store, list()].map((each) => network.join(each));
  network.settle();
  widget.store.put({ id: 'from the widget' });
  network.settle();
  await vi.advanceTimersByTimeAsync(1000);
  expect(everything()).toContain('from the widget');
});

test('format 2, with change records, will always be opened', () => {
  const texts = JSON.parse(readFileSync(`${import.meta.dirname}/format-2.fixture.json`, 'utf8'));
  Object.assign(localStorage, texts);
  expect(open(list(), { key: 'rows', version: 3 }).store.get()).toEqual([
    { id: 'top', tags: ['a', 'b', 'c'] },
    { id: 0, text: '.'.repeat(33_000) },
    { id: 2, text: 'edited', at: new Date(5) },
  ]);
  const small = open(createStore({ seen: new Set(), font: 16 }), { key: 'small' });
  expect(small.store.get()).toEqual({ seen: new Set(['tour']) });
});
