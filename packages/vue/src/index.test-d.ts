import { computed, createStore } from '@crosstore/core';
import { expectTypeOf, test } from 'vitest';
import { reactive, ref, shallowRef, watch, type ShallowRef } from 'vue';
import { useStore } from './index';

type User = { name: string; age: number };
const user = createStore<User>({ name: 'Ada', age: 36 });
const age = computed(() => user.get().age);

test('a writable store gives a writable ref', () => {
  expectTypeOf(useStore(user)).toEqualTypeOf<ShallowRef<User>>();
  useStore(user).value = { name: 'Grace', age: 85 };
  // @ts-expect-error The value is incomplete.
  useStore(user).value = { name: 'Grace' };
});

test('a read-only store or a selector gives a read-only ref', () => {
  const name = useStore(user, (value) => value.name);
  expectTypeOf(name.value).toEqualTypeOf<string>();
  expectTypeOf(useStore(age).value).toEqualTypeOf<number>();
  // @ts-expect-error A selection cannot be set.
  name.value = 'Grace';
  // @ts-expect-error A computed store cannot be set.
  useStore(age).value = 85;
});

test('the store may be a getter or a ref', () => {
  expectTypeOf(useStore(() => user)).toEqualTypeOf<ShallowRef<User>>();
  expectTypeOf(useStore(shallowRef(user))).toEqualTypeOf<ShallowRef<User>>();
  expectTypeOf(useStore(ref(user), (value) => value.age).value).toEqualTypeOf<number>();
  // @ts-expect-error A computed store cannot be set.
  useStore(() => age).value = 85;
});

test('Vue takes the result for a ref', () => {
  expectTypeOf(reactive({ age: useStore(age) }).age).toEqualTypeOf<number>();
  watch(useStore(age), (value) => expectTypeOf(value).toEqualTypeOf<number>());
});

test('it refuses what cannot work', () => {
  const sameUser = (a: User, b: User) => a.name === b.name;
  // @ts-expect-error A ref of a value is not a store.
  useStore(ref(0));
  // @ts-expect-error The state has no such key.
  useStore(user, (value) => value.email);
  // @ts-expect-error `equals` compares selections, not states.
  useStore(user, (value) => value.name, sameUser);
});
