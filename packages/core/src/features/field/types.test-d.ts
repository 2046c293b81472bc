import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import {
  collection,
  combine,
  computed,
  createStore,
  field,
  intercept,
  patch,
  readonly,
  validate,
  type Readable,
  type Writable,
} from '../../index';

interface Tree {
  name: string;
  children: Tree[];
}

interface State {
  user: { name: string; tags: string[]; address?: { city: string } | null };
  scores: Record<string, number>;
  byId: Map<number, { done: boolean }>;
  pair: readonly [string, number];
  shape: { kind: 'circle'; radius: number } | { kind: 'square'; side: number };
  created: Date;
  tree: Tree;
  loose: any;
}

declare const store: Writable<State>;
declare const id: string;
declare const index: number;

expectTypeOf(field(store, 'user', 'tags', 0)).toEqualTypeOf<Writable<string>>();
expectTypeOf(field(store, 'user', 'tags', index)).toEqualTypeOf<Writable<string>>();
expectTypeOf(field(store, 'user', 'tags', 'length').get()).toEqualTypeOf<number>();
expectTypeOf(field(store, 'user', 'address', 'city').get()).toEqualTypeOf<string | undefined>();
expectTypeOf(field(store, 'scores', id).get()).toEqualTypeOf<number>();
expectTypeOf(field(store, 'byId', 1, 'done')).toEqualTypeOf<Writable<boolean | undefined>>();
expectTypeOf(field(store, 'pair', 1).get()).toEqualTypeOf<number>();
expectTypeOf(field(store, 'shape', 'kind').get()).toEqualTypeOf<'circle' | 'square'>();
expectTypeOf(field(store, 'shape', 'radius').get()).toEqualTypeOf<number | undefined>();
expectTypeOf(field(store, 'loose', 'a', 0).get()).toBeAny();
expectTypeOf(
  field(store, 'tree', 'children', 0, 'children', 1, 'children', 2, 'children', 3, 'name').get(),
).toEqualTypeOf<string>();
expectTypeOf(field(field(store, 'user'), 'name')).toEqualTypeOf<Writable<string>>();
expectTypeOf(field(readonly(store), 'user', 'name')).toEqualTypeOf<Readable<string>>();

declare const userKey: keyof State['user'];
field(store, 'user', userKey);

const todos = collection([{ id: 1, text: '' }], { key: (todo) => todo.id });
expectTypeOf(field(todos.item(1), 'text')).toEqualTypeOf<Writable<string | undefined>>();

// @ts-expect-error: no such key
field(store, 'user', 'nmae');
// @ts-expect-error: a string has no keys
field(store, 'user', 'name', 'length');
// @ts-expect-error: a method is no data
field(store, 'user', 'tags', 'push');
// @ts-expect-error: nor is a Date's
field(store, 'created', 'getTime');
// @ts-expect-error: the Map's keys are numbers
field(store, 'byId', 'one');
// @ts-expect-error: past the end of the tuple
field(store, 'pair', 2);
// @ts-expect-error: the wrong type of value
field(store, 'user', 'name').set(1);

const user = field(store, 'user');
patch(user, { name: 'Ada' });
const settings = createStore<{ theme: 'light' | 'dark'; note?: string; size: number }>({
  theme: 'light',
  size: 1,
});
patch(settings, { theme: 'dark', note: undefined });
patch(settings, ({ size }) => (size ? { theme: 'dark' } : { size: 1 }));
export const change = (changes: Partial<{ theme: 'dark'; size: number }>) =>
  patch(settings, changes);
export const merge = <T extends object>(store: Writable<T>, changes: Partial<T>) =>
  patch<T>(store, changes);
patch(createStore<{ kind: 'a'; a: number } | { kind: 'b' }>({ kind: 'b' }), { kind: 'a', a: 1 });
patch(createStore<Record<string, number>>({}), { any: 1 });
// @ts-expect-error: the key is required.
patch(settings, { theme: undefined });
// @ts-expect-error: the value may be missing.
patch(settings, { size: [1].at(0) });
// @ts-expect-error: so too in a function's result.
patch(settings, () => ({ theme: undefined }));
// @ts-expect-error: one of the keys is unknown.
patch(settings, { size: 1, szie: 1 });
patch(user, ({ tags }) => ({ tags: [...tags, 'new'] }));
patch(todos.item(1), ({ text }) => ({ text: text.trim() }));
// @ts-expect-error: no such key
patch(user, { nmae: 'Ada' });
// @ts-expect-error: the wrong type of value
patch(user, { name: 1 });
// @ts-expect-error: not an object
patch(createStore(0), {});
// @ts-expect-error: read-only
patch(readonly(user), {});

const count = createStore(0);
const label = computed(() => '');
expectTypeOf(combine({ count, name: field(user, 'name') })).toEqualTypeOf<
  Writable<{ count: number; name: string }>
>();
expectTypeOf(combine({ count, label })).toEqualTypeOf<Readable<{ count: number; label: string }>>();
expectTypeOf(combine([count, field(user, 'name')])).toEqualTypeOf<Writable<[number, string]>>();
// @ts-expect-error: not a store
combine({ count, other: 1 });

intercept(count, ({ value, previous, action }, next) => {
  expectTypeOf([value, previous]).toEqualTypeOf<number[]>();
  expectTypeOf(action?.name).toEqualTypeOf<string | undefined>();
  // @ts-expect-error: the wrong type of value
  next('1');
});
validate(count, z.number());
// @ts-expect-error: not a schema
validate(count, (value: number) => value > 0);
