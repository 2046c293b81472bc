import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { batch, createStore, listen, shallowEqual, transaction } from '../../index';
import { createScope } from '../scope/create-scope';

const takeErrors = watchErrors();
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function listenTo(store, options) {
  const calls = [];
  const stop = listen(store, (...args) => calls.push(args), options);
  return { calls, stop };
}

/** Writes each value, then lets `ms` pass. */
function type(store, values, ms) {
  for (const value of values) {
    store.set(value);
    vi.advanceTimersByTime(ms);
  }
}

test('reports changes with the previous value, until stopped', () => {
  const count = createStore(0);
  const { calls, stop } = listenTo(count);
  count.set(1);
  batch(() => [count.set(2), count.set(3)]);
  expect(() => transaction(() => [count.set(4), JSON.parse('{')])).toThrow(SyntaxError);
  stop();
  count.set(5);
  expect(calls).toEqual([
    [1, 0],
    [3, 1],
  ]);
});

test('`immediate` reports at once, whatever the pace, if `when` agrees', () => {
  const count = createStore(0);
  expect(listenTo(count, { immediate: true, debounce: 50 }).calls).toEqual([[0, undefined]]);
  expect(listenTo(count, { immediate: true, when: (value) => value > 0 }).calls).toEqual([]);
});

test('`when` filters, and `previous` follows the changes that it drops', () => {
  const count = createStore(0);
  const { calls } = listenTo(count, { when: (value, previous) => value > 5 && previous <= 5 });
  type(count, [3, 6, 7], 0);
  expect(calls).toEqual([[6, 3]]);
});

test('`debounce` reports a burst as one change, and none if it came back', () => {
  const point = createStore({ x: 0 }, { equals: shallowEqual });
  const { calls } = listenTo(point, { debounce: 100 });
  type(point, [{ x: 1 }, { x: 2 }], 99);
  expect(calls).toEqual([]);
  vi.advanceTimersByTime(1);
  type(point, [{ x: 3 }, { x: 2 }], 50);
  vi.runAllTimers();
  expect(calls).toEqual([[{ x: 2 }, { x: 0 }]]);
});

test('`throttle` reports at once, then once a period, and ends on the last value', () => {
  const count = createStore(0);
  const { calls } = listenTo(count, { throttle: 100 });
  type(count, [1, 2, 3, 4], 40);
  vi.runAllTimers();
  count.set(5);
  expect(calls.map(String)).toEqual(['1,0', '3,1', '4,3', '5,4']);
});

test('with `debounce`, `throttle` is the longest wait', () => {
  const count = createStore(0);
  const { calls } = listenTo(count, { debounce: 50, throttle: 100 });
  type(count, [1, 2, 3, 4], 40);
  vi.runAllTimers();
  expect(calls.map(String)).toEqual(['3,0', '4,3']);
});

test('an instance that was edited in place is a change', () => {
  const tags = createStore(new Set());
  const { calls } = listenTo(tags, { debounce: 10 });
  type(tags, [tags.get().add('a')], 10);
  expect(calls).toHaveLength(1);
});

test.each([{ debounce: 10 }, { throttle: 10 }])('aborting leaves no timer: %o', (pace) => {
  const count = createStore(0);
  const controller = new AbortController();
  const { calls } = listenTo(count, { ...pace, signal: controller.signal });
  type(count, [1, 2], 0);
  controller.abort();
  count.set(3);
  expect(vi.getTimerCount()).toBe(0);
  expect(calls).toEqual(pace.throttle ? [[1, 0]] : []);
});

test('a signal that is aborted before or during the first call leaves no subscriber', () => {
  let running = 0;
  const store = createStore(0, { start: () => (running++, () => running--) });
  const controller = new AbortController();
  const options = { immediate: true, signal: controller.signal };
  listen(store, () => controller.abort(), options);
  expect(listenTo(store, options).calls).toEqual([]);
  expect(running).toBe(0);
});

test('a listener that stops itself leaves no timer', () => {
  const count = createStore(0);
  const stop = listen(count, () => stop(), { throttle: 10 });
  count.set(1);
  expect(vi.getTimerCount()).toBe(0);
});

test('an error from a timer is reported, and listening goes on', () => {
  const count = createStore(0);
  const fail = (value) => {
    throw new Error(`failed on ${value}`);
  };
  listen(count, fail, { debounce: 10 });
  type(count, [1, 2], 10);
  expect(takeErrors()).toEqual(['failed on 1', 'failed on 2']);
});

test('a timer calls back in the scope that listened, from a copy that has no scopes', () => {
  const [count, echo] = [createStore(0), createStore(0)];
  const other = loadCopy({ index: ['listen'] });
  const scope = createScope();
  scope.run(() => {
    other.listen(count, echo.set, { debounce: 10 });
    count.set(1);
  });
  vi.runAllTimers();
  expect([scope.run(echo.get), echo.get()]).toEqual([1, 0]);
});

test.each([-1, NaN, Infinity, '10'])('refuses a delay of %s', (throttle) => {
  const count = createStore(0, { name: 'count' });
  expect(() => listenTo(count, { throttle })).toThrow(/"count" was given a delay/);
});

test('refuses a listener that is no function, before any change', () => {
  const count = createStore(0, { name: 'count' });
  expect(() => listen(count, { debounce: 10 }, () => {})).toThrow('"count" was given no listener');
});
