import { firstValueFrom, from, map } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { record } from '../../../test/record';
import { batch, createStore, toObservable } from '../../index';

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
