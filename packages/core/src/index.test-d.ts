import { QueryClient, QueryObserver } from '@tanstack/query-core';
import { atom } from 'nanostores';
import type { Store as ReduxStore } from 'redux';
import { BehaviorSubject, from, Subject, type Observable } from 'rxjs';
import {
  derived,
  writable,
  type Readable as SvelteReadable,
  type Writable as SvelteWritable,
} from 'svelte/store';
import { expectTypeOf, test } from 'vitest';
import { createStore as createZustandStore } from 'zustand/vanilla';
import {
  autorun,
  batch,
  computed,
  createStore,
  fromExternal,
  onStoreError,
  readonly,
  reset,
  shallowEqual,
  shared,
  toObservable,
  transaction,
  untrack,
  type Readable,
  type Writable,
} from './index';

const count = createStore(0);

test('createStore infers a widened type from the initial value alone', () => {
  expectTypeOf(count).toEqualTypeOf<Writable<number>>();
  expectTypeOf(createStore(false)).toEqualTypeOf<Writable<boolean>>();
  expectTypeOf(createStore(() => 1).get()).toBeFunction();
  expectTypeOf(createStore({ x: 1 }, { equals: shallowEqual })).toEqualTypeOf<
    Writable<{ x: number }>
  >();
  createStore(0, {
    equals: (previous, next) => previous.toFixed() === next.toFixed(),
    start(set, update) {
      expectTypeOf(set).toEqualTypeOf<(value: number) => void>();
      update((value) => value + 1);
      return () => {};
    },
  });
});

test('a write must fit the store', () => {
  // @ts-expect-error: a string is no number
  count.set('1');
  // @ts-expect-error: a function goes to update
  count.set((value: number) => value + 1);
  // @ts-expect-error: an updater returns the next value
  count.update(() => {});
  // @ts-expect-error: not in the union
  createStore<'light' | 'dark'>('light').set('blue');
  // @ts-expect-error: a subscriber gets the value alone
  count.subscribe((value: number, previous: number) => value - previous);
  // @ts-expect-error: a promise is no stop function
  createStore(0, { start: async () => {} });
});

test('computed and readonly stores cannot be written', () => {
  const label = computed(() => `${count.get()}`);
  expectTypeOf(label).toEqualTypeOf<Readable<string>>();
  expectTypeOf(readonly(count)).toEqualTypeOf<Readable<number>>();
  // @ts-expect-error: read-only
  reset(label);
  // @ts-expect-error: only a writable store starts
  computed(() => 1, { start() {} });
});

test('computed infers from its function, whatever its equals', () => {
  const box = () => ({ count: count.get() });
  type Box = Readable<{ count: number }>;
  expectTypeOf(computed(box, { equals: shallowEqual })).toEqualTypeOf<Box>();
  expectTypeOf(computed(box, { equals: Object.is })).toEqualTypeOf<Box>();
  expectTypeOf(computed(box, { equals: (a, b) => a.count === b.count })).toEqualTypeOf<Box>();
});

test('a spread store is a store', () => {
  const counter = { ...count, increment: () => count.update((value) => value + 1) };
  reset(counter);
  expectTypeOf(readonly(counter)).toEqualTypeOf<Readable<number>>();
});

test('an autorun returns a cleanup or nothing', () => {
  expectTypeOf(autorun(() => () => {})).toEqualTypeOf<() => void>();
  autorun(() => {
    if (count.get()) return () => {};
  });
  // @ts-expect-error: reads after an await would not be tracked
  autorun(async () => {});
});

test('wrappers return what their function returns', () => {
  expectTypeOf(batch(count.get)).toBeNumber();
  expectTypeOf(transaction(count.get)).toBeNumber();
  expectTypeOf(untrack(count.get)).toBeNumber();
  expectTypeOf(shared('model', () => ({ count }))).toEqualTypeOf<{ count: Writable<number> }>();
  // @ts-expect-error: shared takes a function that makes the store
  shared('count', count);
});

test('a reported error is unknown', () => {
  onStoreError((error) => expectTypeOf(error).toBeUnknown());
});

test('Svelte and RxJS accept our stores', () => {
  expectTypeOf(count).toExtend<SvelteWritable<number>>();
  const both = derived([count, computed(() => 'a')], ([number, text]) => text.repeat(number));
  expectTypeOf(both).toEqualTypeOf<SvelteReadable<string>>();
  expectTypeOf(from(toObservable(count))).toEqualTypeOf<Observable<number>>();
});

declare const redux: ReduxStore<{ count: number }>;

test("fromExternal infers each library's value", () => {
  type State = Readable<{ count: number }>;
  expectTypeOf(fromExternal(redux)).toEqualTypeOf<State>();
  expectTypeOf(fromExternal(createZustandStore(() => ({ count: 0 })))).toEqualTypeOf<State>();
  expectTypeOf(fromExternal(writable({ count: 0 }))).toEqualTypeOf<State>();
  expectTypeOf(fromExternal(atom(0))).toEqualTypeOf<Readable<number>>();
  expectTypeOf(fromExternal(new BehaviorSubject({ count: 0 }))).toEqualTypeOf<State>();
  const observer = new QueryObserver(new QueryClient(), { queryKey: [], queryFn: () => 1 });
  expectTypeOf(fromExternal(observer).get().data).toEqualTypeOf<number | undefined>();
  // @ts-expect-error: a value is no source
  fromExternal({ count: 0 });
});

test('an observable may have no value yet, unless it is given one', () => {
  const subject = new Subject<number>();
  expectTypeOf(fromExternal(subject)).toEqualTypeOf<Readable<number | undefined>>();
  expectTypeOf(fromExternal(subject, 0)).toEqualTypeOf<Readable<number>>();
  expectTypeOf(fromExternal(subject, null)).toEqualTypeOf<Readable<number | null>>();
});

// @ts-expect-error: a transaction ends at the first await.
void transaction(async () => {});
expectTypeOf(transaction(() => 1)).toEqualTypeOf<number>();
transaction(() => {});
