import { createSlice, type UnknownAction } from '@reduxjs/toolkit';
import { expectTypeOf } from 'vitest';
import { createStore, readonly, reducers } from '../../index';

const tags = createStore<string[]>([]);
const actions = reducers(tags, {
  add: (state, tag: string, times?: number) => [...state, tag.repeat(times ?? 1)],
  clear: () => [],
});
expectTypeOf(actions).toEqualTypeOf<{
  add: (tag: string, times?: number) => void;
  clear: () => void;
}>();

const slice = createSlice({ name: 'tags', initialState: tags.get(), reducers: {} });
const { dispatch } = reducers(tags, { dispatch: slice.reducer });
expectTypeOf(dispatch).parameters.toEqualTypeOf<[UnknownAction]>();

// @ts-expect-error The tag is a string.
actions.add(1);
// @ts-expect-error A reducer returns the state.
reducers(tags, { count: (state) => state.length });
// @ts-expect-error A reducer is synchronous.
reducers(tags, { load: async (state) => state });
// @ts-expect-error The store is read-only.
reducers(readonly(tags), {});
