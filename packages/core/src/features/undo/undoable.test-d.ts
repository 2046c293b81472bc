import { expectTypeOf, test } from 'vitest';
import { computed, createStore, undoable, type Readable } from '../../index';

test('the history has the type of its store', () => {
  const history = undoable(createStore({ text: '' }), { limit: 10, group: 300 });
  expectTypeOf(history.past).toEqualTypeOf<Readable<readonly { text: string }[]>>();
  expectTypeOf(history.canUndo).toEqualTypeOf<Readable<boolean>>();
});

test('a read-only store has no history', () => {
  // @ts-expect-error It cannot be written.
  undoable(computed(() => 1));
});
