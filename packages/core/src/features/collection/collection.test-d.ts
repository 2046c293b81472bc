import { expectTypeOf } from 'vitest';
import { collection, type Readable, type Writable } from '../../index';

interface Todo {
  id: number;
  done: boolean;
}
declare const initial: Todo[];

const todos = collection(initial, { key: (todo) => todo.id, compare: (a, b) => a.id - b.id });
expectTypeOf(todos).toExtend<Writable<readonly Todo[]>>();
expectTypeOf(todos.item(1)).toEqualTypeOf<Writable<Todo | undefined>>();
expectTypeOf(todos.keys).toEqualTypeOf<Readable<readonly number[]>>();
expectTypeOf(todos.size).toEqualTypeOf<Readable<number>>();

// An empty list takes its type from `key`, or from one type argument.
expectTypeOf(collection([], { key: (todo: Todo) => todo.id })).toEqualTypeOf(todos);
expectTypeOf(collection<Todo>([], { key: (todo) => todo.id }).get()).toEqualTypeOf(todos.get());

// @ts-expect-error The keys are numbers.
todos.item('1');
// @ts-expect-error An item is put whole.
todos.put({ id: 1 });
// @ts-expect-error The array is read-only.
todos.get().push({ id: 1, done: false });
// @ts-expect-error A key function is required.
collection(initial, {});
