import { computed, createStore } from '@crosstore/core';
import { derived, get, writable, type Readable, type Writable } from 'svelte/store';
import { expectTypeOf, test } from 'vitest';
import { useStore, type SvelteReadable, type SvelteWritable } from './index';

type User = { name: string; age: number };
const user = createStore<User>({ name: 'Ada', age: 36 });
const age = computed(() => user.get().age);

test('a writable store gives a writable one', () => {
  expectTypeOf(useStore(user)).toEqualTypeOf<SvelteWritable<User>>();
  expectTypeOf(useStore(writable(0))).toEqualTypeOf<SvelteWritable<number>>();
  useStore(user).current = { name: 'Grace', age: 85 };
  // @ts-expect-error The value is incomplete.
  useStore(user).set({ name: 'Grace' });
});

test('a read-only store or a selector gives a read-only one', () => {
  const name = useStore(user, (value) => value.name);
  expectTypeOf(name).toEqualTypeOf<SvelteReadable<string>>();
  expectTypeOf(useStore(age)).toEqualTypeOf<SvelteReadable<number>>();
  // @ts-expect-error A selection cannot be set.
  name.current = 'Grace';
  // @ts-expect-error A computed store cannot be set.
  useStore(age).set(85);
});

test('Svelte takes the results for its own stores', () => {
  expectTypeOf(useStore(user)).toExtend<Writable<User>>();
  expectTypeOf(get(useStore(age))).toEqualTypeOf<number>();
  const label = derived([useStore(user), age], ([{ name }, years]) => name.repeat(years));
  expectTypeOf(label).toEqualTypeOf<Readable<string>>();
});

test('it refuses what cannot work', () => {
  const sameUser = (a: User, b: User) => a.name === b.name;
  // @ts-expect-error A value, such as `$user`, is not a store.
  useStore(get(user));
  // @ts-expect-error The state has no such key.
  useStore(user, (value) => value.email);
  // @ts-expect-error `equals` compares selections, not states.
  useStore(user, (value) => value.name, sameUser);
});
