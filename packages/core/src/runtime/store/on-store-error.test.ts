import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { record } from '../../../test/record';
import {
  autorun,
  batch,
  computed,
  createStore,
  onStoreError,
  patch,
  transaction,
} from '../../index';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

const error = new Error('broken');

function brokenStore() {
  const store = createStore(0);
  store.subscribe((value) => {
    if (value) throw error;
  });
  return store;
}

function addHandler(handler = vi.fn()) {
  onTestFinished(onStoreError(handler));
  return handler;
}

test('a subscriber that throws stops no other, and every handler hears of it once', () => {
  const handlers = [addHandler(), addHandler()];
  const [store, other] = [brokenStore(), createStore(0)];
  const values = [record(store), record(other)];
  store.set(1);
  other.set(2);
  expect(values).toEqual([
    [0, 1],
    [0, 2],
  ]);
  for (const handler of handlers)
    expect(handler).toHaveBeenCalledExactlyOnceWith(error, { store: undefined });
});

test('its error neither reaches a batch nor fails a transaction, and it stays subscribed', () => {
  const handler = addHandler();
  const store = brokenStore();
  batch(() => store.set(1));
  transaction(() => store.set(2));
  expect(store.get()).toBe(2);
  expect(handler).toHaveBeenCalledTimes(2);
});

test('a first call that throws reaches the caller alone, and leaves nothing subscribed', () => {
  const handler = addHandler();
  const store = createStore(0);
  const run = vi.fn(() => {
    store.set(1);
    throw error;
  });
  expect(() => store.subscribe(run)).toThrow(error);
  store.set(2);
  expect(run).toHaveBeenCalledOnce();
  expect(handler).not.toHaveBeenCalled();
});

test('errors go to the handlers, else to reportError, else to the console', () => {
  const [handler, reportError] = [vi.fn(), vi.fn()];
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  const store = brokenStore();
  vi.stubGlobal('reportError', reportError);
  const remove = onStoreError(handler);
  store.set(1);
  remove();
  store.set(2);
  vi.stubGlobal('reportError', undefined);
  store.set(3);
  expect(handler).toHaveBeenCalledOnce();
  for (const sink of [reportError, log]) expect(sink).toHaveBeenCalledExactlyOnceWith(error);
});

test('one function added twice is removed once at a time', () => {
  const handler = addHandler();
  const remove = onStoreError(handler);
  remove();
  remove();
  brokenStore().set(1);
  expect(handler).toHaveBeenCalledOnce();
});

test('a handler that throws stops no other, and its error goes to reportError', () => {
  const reportError = vi.fn();
  vi.stubGlobal('reportError', reportError);
  addHandler(() => {
    throw new Error('in handler');
  });
  const handler = addHandler();
  brokenStore().set(1);
  expect(handler).toHaveBeenCalledOnce();
  expect(reportError).toHaveBeenCalledExactlyOnceWith(new Error('in handler'));
});

test('a handler that feeds a broken subscriber does not hang the page', () => {
  const reportError = vi.fn();
  vi.stubGlobal('reportError', reportError);
  const store = brokenStore();
  addHandler(() => store.update((count) => count + 1));
  store.set(1);
  expect(reportError.mock.calls.join()).toMatch(/endless loop/);
});

test('a handler that is no function is refused', () => {
  expect(() => onStoreError(undefined as any)).toThrow(/takes a function/);
});

test('names the store whose subscriber, computation or cleanup threw', () => {
  const handler = addHandler();
  const fail = () => {
    throw error;
  };
  const count = createStore(0, { name: 'count', start: () => fail });
  const stop = count.subscribe((value) => value === 1 && fail());
  const stopHalf = computed(() => count.get() === 2 && fail(), { name: 'half' }).subscribe(
    () => {},
  );
  count.set(1);
  count.set(2);
  stop();
  stopHalf();
  expect(handler.mock.calls).toEqual(['count', 'half', 'count'].map((store) => [error, { store }]));
});

test('an error about one store, thrown in a subscriber of another, names the first', () => {
  const handler = addHandler();
  const count = createStore(0, { name: 'count' });
  const label = createStore<any>('', { name: 'shop/label@1' });
  count.subscribe((value) => value && patch(label, {}));
  count.set(1);
  expect(handler).toHaveBeenCalledExactlyOnceWith(expect.any(Error), { store: 'shop/label@1' });
});

test('an error that an autorun or a computed store passes on names the store that threw it', () => {
  const handler = addHandler();
  const text = createStore('1');
  const parsed = computed(() => JSON.parse(text.get()), { name: 'parsed' });
  const double = computed(() => parsed.get() * 2, { name: 'double' });
  autorun(() => void double.get());
  text.set('{');
  expect(handler).toHaveBeenCalledExactlyOnceWith(expect.any(SyntaxError), { store: 'parsed' });
});
