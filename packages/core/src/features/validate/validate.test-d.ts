import { test } from 'vitest';
import { z } from 'zod';
import { collection, createStore, validate, type StandardSchema, type Writable } from '../../index';
import { persist, type PersistOptions } from '../../persist/index';

const user = createStore({ age: 36 });

test('a schema of primitives is refused for a store of objects', () => {
  // @ts-expect-error: no write could pass
  validate(user, z.number());
  // @ts-expect-error: no user could pass
  validate(createStore<{ age: number } | null>(null), z.string().nullable());
});

test('whatever can run compiles', () => {
  validate(user, z.object({ age: z.number(), name: z.string().optional() }));
  validate(user, z.unknown());
  validate(user, z.union([z.number(), z.object({})]));
  validate(user, z.number() as StandardSchema);
  validate<{ age: number }>(user, z.object({}));
  validate(createStore<unknown>(1), z.number());
  validate(createStore<number | { age: number }>(1), z.number());
  validate(createStore<{ length: number }>(''), z.string());
  validate(createStore('1'), z.coerce.number());
  validate(createStore(new Date()), z.coerce.number<number>());
});

test('generic code compiles', () => {
  const guard = <T, Text extends string, Item extends object, Schema extends StandardSchema>(
    stores: [Writable<T>, Writable<Text>, Writable<Item>],
    own: z.ZodType<T, T>,
    other: Schema,
  ): void => {
    validate(stores[0], own);
    validate(stores[0], other);
    validate(stores[0], z.number());
    validate(stores[1], z.string());
    validate(stores[2], z.object({}));
    validate(user, own);
    validate(user, other);
  };
  void guard;
});

test('with each, the schema describes an item of a list', () => {
  const rows = collection([{ id: 1 }], { key: (row) => row.id });
  validate(rows, z.object({ id: z.number() }), { each: true });
  // @ts-expect-error: an item is no number
  validate(rows, z.number(), { each: true });
  // @ts-expect-error: no list
  validate(user, z.object({}), { each: true });
});

test("persist judges a schema by what it gives, and takes generic code's", () => {
  // @ts-expect-error: no user could load
  persist(user, { key: 'user', schema: z.number() });
  persist(user, { key: 'user', schema: z.number().transform((age) => ({ age })) });
  const save = <T>(store: Writable<T>, schema: z.ZodType<T>, options: PersistOptions<T>): void => {
    persist(store, { key: 'user', schema });
    persist(store, { ...options, schema: z.number() });
    persist(store, options);
  };
  void save;
});
