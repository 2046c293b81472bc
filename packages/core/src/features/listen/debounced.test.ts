import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { computed, createStore, debounced, transaction } from '../../index';
import { createScope } from '../scope/create-scope';

const takeErrors = watchErrors();
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('follows its source after a pause, from another copy too', () => {
  const text = createStore('');
  const slow = loadCopy({ index: ['debounced'] }).debounced(text, 100);
  const values = record(slow);
  text.set('a');
  vi.advanceTimersByTime(99);
  text.set('ab');
  vi.advanceTimersByTime(99);
  expect(slow.get()).toBe('');
  vi.advanceTimersByTime(1);
  expect(values).toEqual(['', 'ab']);
});

test('with no subscriber it is current, and has no timer', () => {
  const text = createStore('a');
  const slow = debounced(text, 100);
  text.set('b');
  expect(slow.get()).toBe('b');
  const stop = slow.subscribe(() => {});
  text.set('c');
  expect(slow.get()).toBe('b');
  stop();
  expect(slow.get()).toBe('c');
  expect(vi.getTimerCount()).toBe(0);
});

test('lags through a computed store that was read before it had a subscriber', () => {
  const text = createStore('');
  const slow = debounced(text, 100);
  const isTyping = computed(() => text.get() !== slow.get());
  isTyping.get();
  const values = record(isTyping);
  text.set('a');
  vi.runAllTimers();
  expect(values).toEqual([false, true, false]);
});

test('a value that came back, or a failed transaction, notifies nobody', () => {
  const count = createStore(0);
  const values = record(debounced(count, 100));
  expect(() => transaction(() => [count.set(1), JSON.parse('{')])).toThrow(SyntaxError);
  expect(vi.getTimerCount()).toBe(0);
  count.set(1);
  count.set(0);
  vi.runAllTimers();
  expect(values).toEqual([0]);
});

test('passes an in-place edit on to the stores over it', () => {
  const form = createStore({ address: { city: 'Oslo' } });
  const slow = debounced(form, 100);
  const cities = [];
  computed(() => slow.get().address).subscribe(({ city }) => cities.push(city));
  form.get().address.city = 'Lima';
  form.set(form.get());
  vi.runAllTimers();
  expect(cities).toEqual(['Oslo', 'Lima']);
});

test('an error of the source waits like a value', () => {
  const text = createStore('1');
  const slow = debounced(
    computed(() => JSON.parse(text.get())),
    100,
  );
  const values = record(slow);
  text.set('[');
  expect(slow.get()).toBe(1);
  vi.runAllTimers();
  expect(slow.get).toThrow(SyntaxError);
  expect(takeErrors()).toHaveLength(1);
  text.set('[]');
  vi.runAllTimers();
  expect(values).toEqual([1, []]);
});

test('each scope has its own value and timer', () => {
  const count = createStore(0);
  const slow = debounced(count, 100);
  const scope = createScope();
  const [outside, inside] = [record(slow), scope.run(() => record(slow))];
  scope.run(() => count.set(1));
  count.set(2);
  vi.runAllTimers();
  expect([outside, inside].map(String)).toEqual(['0,2', '0,1']);
});

test('refuses a missing delay', () => {
  expect(() => debounced(createStore(0, { name: 'count' }))).toThrow(/"count" was given a delay/);
});
