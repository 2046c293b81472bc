import { firstValueFrom, from, map } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { record } from '../../../test/record';
import { batch, computed, createStore, toObservable } from '../../index';

test("RxJS's from gets the current value, then each change, until it unsubscribes", () => {
  const count = createStore(1);
  const values = [];
  const subscription = from(toObservable(count))
    .pipe(map((value) => value * 2))
    .subscribe((value) => values.push(value));
  batch(() => [count.set(5), count.set(2)]);
  subscription.unsubscribe();
  count.set(3);
  expect(values).toEqual([2, 4]);
});

test('the store is started only while observed, also by one who leaves at the first value', async () => {
  const stop = vi.fn();
  const start = vi.fn(() => stop);
  const observable = from(toObservable(createStore(1, { start })));
  expect(start).not.toHaveBeenCalled();
  expect(await firstValueFrom(observable)).toBe(1);
  expect(stop).toHaveBeenCalledOnce();
});

test('subscribe takes a function, an observer, or an observer without next', () => {
  const observable = toObservable(createStore(1));
  const observer = {
    values: [],
    next(value) {
      this.values.push(value);
    },
  };
  observable.subscribe(observer);
  observable.subscribe((value) => observer.next(value));
  observable.subscribe({});
  expect(observer.values).toEqual([1, 1]);
});

test('serves Symbol.observable where a polyfill defines it', () => {
  Symbol.observable = Symbol('observable');
  onTestFinished(() => delete Symbol.observable);
  const observable = toObservable(createStore(1));
  expect(observable[Symbol.observable]()).toBe(observable);
  expect(record({ subscribe: (run) => from(observable).subscribe(run) })).toEqual([1]);
});

test.each([
  ['at once', 0, []],
  ['later', 1, [1]],
])('a store that throws %s ends the subscription with its error', (_, first, values) => {
  const stopped = vi.fn();
  const failure = new Error('zero');
  const count = createStore(first, { start: () => stopped });
  const checked = computed(() => {
    if (count.get()) return count.get();
    throw failure;
  });
  const observer = { next: vi.fn(), error: vi.fn() };
  toObservable(checked).subscribe(observer);
  count.set(0);
  count.set(2);
  expect(observer.next.mock.calls.flat()).toEqual(values);
  expect(observer.error).toHaveBeenCalledExactlyOnceWith(failure);
  expect(stopped).toHaveBeenCalledOnce();
});

test('subscribing with no observer starts the store', () => {
  const start = vi.fn();
  toObservable(createStore(0, { start })).subscribe().unsubscribe();
  expect(start).toHaveBeenCalledOnce();
});
