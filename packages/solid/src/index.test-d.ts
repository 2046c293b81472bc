import { computed, createStore } from '@crosstore/core';
import type { Accessor } from 'solid-js';
import { expectTypeOf, test } from 'vitest';
import { useSignal, useStore } from './index';

type User = { name: string; age: number };
const user = createStore<User>({ name: 'Ada', age: 36 });
const age = computed(() => user.get().age);

test('useStore infers an accessor of the value or the selection', () => {
  expectTypeOf(useStore(user)).toEqualTypeOf<Accessor<User>>();
  expectTypeOf(useStore(age)).toEqualTypeOf<Accessor<number>>();
  expectTypeOf(useStore(user, (value) => value.name)).toEqualTypeOf<Accessor<string>>();
  expectTypeOf(useStore(user, undefined, (a, b) => a.age === b.age)()).toEqualTypeOf<User>();
});

test('useStore refuses what cannot work', () => {
  const sameUser = (a: User, b: User) => a.name === b.name;
  // @ts-expect-error An accessor is not a store.
  useStore(() => user);
  // @ts-expect-error The state has no such key.
  useStore(user, (value) => value.email);
  // @ts-expect-error `equals` compares selections, not states.
  useStore(user, (value) => value.name, sameUser);
});

test('useSignal takes a value or an updater', () => {
  const [value, set] = useSignal(user);
  expectTypeOf(value).toEqualTypeOf<Accessor<User>>();
  set((previous) => ({ ...previous, age: previous.age + 1 }));
  // @ts-expect-error The value is incomplete.
  set({ name: 'Grace' });
  // @ts-expect-error An updater must return the value.
  set(() => {});
  // @ts-expect-error A computed store cannot be set.
  useSignal(age);
});
