import { expectTypeOf } from 'vitest';
import { collection, computed, createStore, mutable } from '../../index';

const state = mutable(createStore({ user: { tags: ['a'] }, pair: [1, 'a'] as [number, string] }));
expectTypeOf(state.user.tags).toEqualTypeOf<string[]>();
expectTypeOf(state.pair).toEqualTypeOf<[number, string]>();
// @ts-expect-error A tag is a string.
state.user.tags.push(1);

const rows = collection([{ id: 1, text: '' }], { key: (row) => row.id });
expectTypeOf(mutable(rows)).toEqualTypeOf<{ id: number; text: string }[]>();
expectTypeOf(mutable(rows.item(1)).text).toEqualTypeOf<string | undefined>();

// @ts-expect-error A primitive has no view.
mutable(createStore(1));
// @ts-expect-error A computed store cannot be written.
mutable(computed(() => ({ a: 1 })));
