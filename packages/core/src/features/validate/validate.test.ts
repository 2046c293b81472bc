import * as v from 'valibot';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { nextTask } from '../../../test/loader';
import { record } from '../../../test/record';
import {
  collection,
  combine,
  createStore,
  field,
  onStoreError,
  patch,
  validate,
} from '../../index';
import { createScope } from '../scope/create-scope';

function errorOf(write) {
  try {
    write();
  } catch (error) {
    return error;
  }
  expect.unreachable('The write was accepted.');
}

describe.each([
  {
    library: 'Zod',
    user: z.object({ tags: z.array(z.string().trim().min(1, 'Say something')) }),
    age: z.number().min(0, 'Too young'),
    ordered: z.any().refine(({ start, end }) => start <= end, 'Start first'),
    slow: z.number().refine(async () => true),
  },
  {
    library: 'Valibot',
    user: v.object({
      tags: v.array(v.pipe(v.string(), v.trim(), v.minLength(1, 'Say something'))),
    }),
    age: v.pipe(v.number(), v.minValue(0, 'Too young')),
    ordered: v.custom(({ start, end }) => start <= end, 'Start first'),
    slow: v.pipeAsync(
      v.number(),
      v.checkAsync(async () => true),
    ),
  },
])('with $library', ({ user, age, ordered, slow }) => {
  test('an error names the store, the path and the rule, and nothing changes', () => {
    const store = createStore({ tags: ['a', 'b'] }, { name: 'user' });
    const values = record(store);
    validate(store, user);
    const error = errorOf(() => field(store, 'tags', 1).set(''));
    expect(error.message).toBe(
      'Crosstore: store "user" refused a write. Correct tags[1]: Say something',
    );
    expect(error.issues).toMatchObject([{ message: 'Say something' }]);
    expect(values).toEqual([{ tags: ['a', 'b'] }]);
  });

  test('a long list of issues is cut short in the message alone', () => {
    const store = createStore({ tags: [] });
    validate(store, user);
    const error = errorOf(() => store.set({ tags: Array(100).fill('') }));
    expect(error.message).toMatch(/tags\[4\]: Say something; and 95 more$/);
    expect(error.issues).toHaveLength(100);
  });

  test('a valid value is stored as written, and any value once stopped', () => {
    const store = createStore({ tags: [] });
    const stop = validate(store, user);
    const value = { tags: [' a '], extra: true };
    store.set(value);
    expect(store.get()).toBe(value);
    stop();
    store.set(null);
    expect(store.get()).toBeNull();
  });

  test('a field is guarded against writes to its store, in every scope', () => {
    const store = createStore({ age: 1 });
    validate(field(store, 'age'), age);
    expect(() => patch(store, { age: -1 })).toThrow('Correct age: Too young');
    expect(() => createScope().run(() => store.set({ age: -1 }))).toThrow('Too young');
    expect(store.get()).toEqual({ age: 1 });
  });

  test.each([
    ['stores', () => [createStore(0), createStore(1)]],
    [
      'fields of one store',
      (store = createStore({ start: 0, end: 1 })) => [field(store, 'start'), field(store, 'end')],
    ],
    [
      'items of one collection',
      (
        rows = collection(
          [0, 1].map((id) => ({ id, at: id })),
          { key: ({ id }) => id },
        ),
      ) => [0, 1].map((id) => field(rows.item(id), 'at')),
    ],
  ])('a combination of %s is not judged half-way', (_, create) => {
    const [start, end] = create();
    const range = combine({ start, end });
    validate(range, ordered);
    range.set({ start: 5, end: 6 });
    combine([start, end]).set([10, 11]);
    expect(() => range.set({ start: 3, end: 2 })).toThrow('Start first');
    expect(() => start.set(12)).toThrow('Start first');
    expect(range.get()).toEqual({ start: 10, end: 11 });
  });

  test('an asynchronous schema is refused', () => {
    const store = createStore(0, { name: 'count' });
    validate(store, slow);
    expect(() => store.set(1)).toThrow('store "count" has an asynchronous schema');
    expect(store.get()).toBe(0);
  });
});

test('an asynchronous schema that rejects leaves no unhandled rejection', async () => {
  const onUnhandled = vi.fn();
  process.on('unhandledRejection', onUnhandled);
  onTestFinished(() => void process.off('unhandledRejection', onUnhandled));
  const handler = vi.fn();
  onTestFinished(onStoreError(handler));
  const store = createStore(0);
  const offline = v.checkAsync(() => Promise.reject(new Error('Offline')));
  validate(store, v.pipeAsync(v.number(), offline));
  expect(() => store.set(1)).toThrow('asynchronous');
  await new Promise((resolve) => setImmediate(resolve));
  expect(onUnhandled).not.toHaveBeenCalled();
  expect(handler).toHaveBeenCalledOnce();
});

test('something that is no schema is refused', () => {
  const store = createStore(0, { name: 'count' });
  expect(() => validate(store, (n) => n > 0)).toThrow('"count" was given no Standard Schema');
});

test('a check that throws refuses the write, and its error is reported', async () => {
  const handler = vi.fn();
  onTestFinished(onStoreError(handler));
  const text = createStore('1', { name: 'text' });
  validate(
    text,
    z.string().refine((value) => JSON.parse(value)),
  );
  expect(() => text.set('{')).toThrow('has an asynchronous schema, or one whose check threw');
  await nextTask();
  expect(handler).toHaveBeenCalledWith(expect.any(SyntaxError), { store: 'text' });
  expect(text.get()).toBe('1');
});
