import { computed, createStore } from '@crosstore/core';
import { expectTypeOf } from 'vitest';
import { useDeepStore } from './index';

const state = useDeepStore(
  computed(() => ({
    todos: [{ text: '' }],
    seen: new Set([1]),
    at: new Date(),
    sum: (): number => 1,
  })),
);
expectTypeOf(state.todos).toEqualTypeOf<readonly { readonly text: string }[]>();
expectTypeOf(state.seen).toEqualTypeOf<ReadonlySet<number>>();
expectTypeOf(state.at).toEqualTypeOf<Date>();
expectTypeOf(state.sum()).toEqualTypeOf<number>();
// @ts-expect-error The view only reads.
state.todos[0]!.text = 'x';

const user = createStore<{ name: string } | null>(null);
expectTypeOf(useDeepStore(user).name).toEqualTypeOf<string | undefined>();
// @ts-expect-error A primitive has no view.
useDeepStore(createStore(1));
