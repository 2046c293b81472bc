import { expectTypeOf, test } from 'vitest';
import { computed, createStore, lens, type Writable } from '../../index';

test('the view takes its type from get, and set must give the type of the store', () => {
  const user = createStore({ age: 36 });
  const text = lens(user, {
    get: ({ age }) => String(age),
    set: (view, value) => ({ ...value, age: Number(view) }),
  });
  expectTypeOf(text).toEqualTypeOf<Writable<string>>();
  // @ts-expect-error: not a user
  lens(user, { get: ({ age }) => age, set: (age) => age });
  const one = computed(() => 1);
  // @ts-expect-error: read-only
  lens(one, { get: String, set: Number });
});
