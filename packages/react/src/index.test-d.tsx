import { computed, createStore, type Writable } from '@crosstore/core';
import type { Dispatch, SetStateAction } from 'react';
import { expectTypeOf, test } from 'vitest';
import { createStoreContext, Subscribe, useLocalStore, useStore, useStoreState } from './index';

type User = { name: string; age: number };
const user = createStore<User>({ name: 'Ada', age: 36 });
const age = computed(() => user.get().age);
declare const subject: { subscribe(run: (value: Date) => void): { unsubscribe(): void } };

test('useStore infers the value and the selection', function useCase() {
  expectTypeOf(useStore(user)).toEqualTypeOf<User>();
  expectTypeOf(useStore(age)).toEqualTypeOf<number>();
  expectTypeOf(useStore(subject)).toEqualTypeOf<Date>();
  expectTypeOf(useStore(user, (value) => value.name)).toEqualTypeOf<string>();
  expectTypeOf(useStore(user, undefined, (a, b) => a.age === b.age)).toEqualTypeOf<User>();
  const name = useStore(
    user,
    (value) => value.name,
    (a, b) => a.length === b.length,
  );
  expectTypeOf(name).toEqualTypeOf<string>();
});

test('useStore refuses what cannot work', function useCase() {
  const sameUser = (a: User, b: User) => a.name === b.name;
  // @ts-expect-error A value is not a store.
  useStore(user.get());
  // @ts-expect-error The state has no such key.
  useStore(user, (value) => value.email);
  // @ts-expect-error `equals` compares selections, not states.
  useStore(user, (value) => value.name, sameUser);
});

test('useStoreState is typed as useState', function useCase() {
  const state = useStoreState(user);
  expectTypeOf(state).toEqualTypeOf<[User, Dispatch<SetStateAction<User>>]>();
  // @ts-expect-error The value is incomplete.
  state[1]({ name: 'Grace' });
  // @ts-expect-error A computed store cannot be set.
  useStoreState(age);
});

test('useLocalStore returns what create does', function useCase() {
  expectTypeOf(useLocalStore(() => createStore(0))).toEqualTypeOf<Writable<number>>();
  // @ts-expect-error It takes a function, so that the store is made once.
  useLocalStore(createStore(0));
});

test("a provider takes create's props", function useCase() {
  const [Provider, useCount] = createStoreContext((props: { start: number }) =>
    createStore(props.start),
  );
  const [Plain] = createStoreContext(() => createStore(0));
  expectTypeOf(useCount()).toEqualTypeOf<Writable<number>>();
  <Provider start={1}>text</Provider>;
  <Plain>text</Plain>;
  // @ts-expect-error `start` is missing.
  <Provider />;
  // @ts-expect-error `create` takes no props.
  <Plain start={1} />;
});

test("Subscribe infers its child's argument", () => {
  <Subscribe store={user}>{(value) => expectTypeOf(value).toEqualTypeOf<User>()}</Subscribe>;
  <Subscribe store={user} selector={(value) => value.name}>
    {(name) => expectTypeOf(name).toEqualTypeOf<string>()}
  </Subscribe>;
  // @ts-expect-error With no selector the child gets the whole value.
  <Subscribe store={user}>{(name: string) => name}</Subscribe>;
  // @ts-expect-error The child must be a function.
  <Subscribe store={user}>text</Subscribe>;
});
