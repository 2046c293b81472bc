// @vitest-environment jsdom
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { bound } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { record } from '../../test/record';
import { dataOf, idle, memoryStorage, stored, visit } from '../../test/storages';

const errors = watchErrors();
afterEach(() => {
  vi.restoreAllMocks();
  localStorage.clear();
});

function openPage(initial, options = {}) {
  const page = visit(initial, undefined, options);
  onTestFinished(page.stop);
  return page;
}

function fromOtherTab(text) {
  if (text === null) localStorage.removeItem('k');
  else localStorage.setItem('k', text);
  window.dispatchEvent(new StorageEvent('storage', { key: 'k', newValue: text }));
}

test('when reading window.localStorage throws, the store works and one error is reported', async () => {
  vi.spyOn(globalThis, 'localStorage', 'get').mockImplementation(() => {
    throw new DOMException('Access is denied', 'SecurityError');
  });
  const { store, status, ready } = openPage(0);
  const values = record(store);
  store.set(1);
  await ready;
  await idle();
  expect([values, status.get()]).toEqual([[0, 1], 'error']);
  expect(errors()).toEqual([expect.stringContaining('Access is denied')]);
});

test.each([
  ['pagehide', window],
  ['visibilitychange', document],
])('%s saves what is pending at once, and later writes wait for no timer', async (type, target) => {
  const { store } = openPage(0, { debounce: 60_000 });
  store.set(1);
  if (target === document) vi.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden');
  target.dispatchEvent(new Event(type));
  expect(localStorage.getItem('k')).toEqual(stored(1));
  store.set(2);
  await idle();
  expect(localStorage.getItem('k')).toEqual(stored(2));
});

test('beforeunload saves what is pending, and has a listener only while something is', async () => {
  const listeners = new Set();
  for (const [method, change] of [
    ['addEventListener', 'add'],
    ['removeEventListener', 'delete'],
  ] as const) {
    const original = window[method].bind(window);
    vi.spyOn(window, method).mockImplementation((type, listener) => {
      if (type === 'beforeunload') listeners[change](listener);
      original(type, listener);
    });
  }
  const { store, flush, stop } = openPage(0, { debounce: 60_000 });
  for (const end of [() => window.dispatchEvent(new Event('beforeunload')), flush, stop]) {
    expect(listeners.size).toBe(0);
    store.update((count) => count + 1);
    void end();
    expect([localStorage.getItem('k'), listeners.size]).toEqual([stored(store.get()), 0]);
  }
});

test.each([
  ['focus', window],
  ['visibilitychange', document],
])('%s takes in what a storage without events got meanwhile', (type, target) => {
  const storage = memoryStorage({ k: stored(['old']) });
  const { store, stop } = visit([], storage);
  onTestFinished(stop);
  storage.texts.set('k', stored(['old', 'new']));
  target.dispatchEvent(new Event(type));
  expect(store.get()).toEqual(['old', 'new']);
  storage.texts.clear();
  target.dispatchEvent(new Event(type));
  expect([store.get(), storage.writes]).toEqual([['old', 'new'], []]);
});

describe('another tab', () => {
  test('is followed with no echo, and untouched branches keep their identity', async () => {
    const { store } = openPage({ a: 0, list: [1] });
    const { list } = store.get();
    fromOtherTab(stored({ a: 1, list: [1] }));
    const setItem = vi.spyOn(Storage.prototype, 'setItem');
    await idle();
    expect([store.get().a, store.get().list === list, setItem.mock.calls]).toEqual([1, true, []]);
  });

  test('replaces what this tab saved earlier, and keeps what it has yet to save', async () => {
    const { store, flush } = openPage({ a: 0, b: 0 }, { debounce: 60_000 });
    store.set({ a: 1, b: 0 });
    await flush();
    store.set({ a: 1, b: 1 });
    fromOtherTab(stored({ a: 2, b: 0 }));
    await flush();
    expect(store.get()).toEqual({ a: 2, b: 1 });
    expect(dataOf(localStorage.getItem('k'))).toEqual({ a: 2, b: 1 });
  });

  test('that removes the key brings the defaults back, which are not saved', async () => {
    localStorage.setItem('k', stored('Ada'));
    const { store, flush } = openPage('nobody');
    fromOtherTab(null);
    await flush();
    expect([store.get(), localStorage.length]).toEqual(['nobody', 0]);
  });

  test('on a newer version is not overwritten', async () => {
    const { store } = openPage(0);
    fromOtherTab(stored(5, 1));
    store.set(1);
    await idle();
    expect([store.get(), localStorage.getItem('k')]).toEqual([1, stored(5, 1)]);
    expect(errors()).toEqual([expect.stringContaining('at version 1')]);
  });

  test('is caught up with on a return from the back/forward cache', () => {
    const { store } = openPage(0);
    localStorage.setItem('k', stored(5));
    window.dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
    expect(store.get()).toBe(5);
  });

  test('is not followed after stop', () => {
    const { store, stop } = openPage(0);
    stop();
    fromOtherTab(stored(5));
    expect(store.get()).toBe(0);
  });
});

test('a store follows no other tab while it is bound to a Yjs document', async () => {
  const { store } = openPage(0);
  const { unbind } = bound(store);
  fromOtherTab(stored(1));
  await idle();
  expect(store.get()).toBe(0);
  unbind();
  fromOtherTab(stored(2));
  await idle();
  expect(store.get()).toBe(2);
});
