import { collection, computed, createStore } from '@crosstore/core';
import { expectTypeOf } from 'vitest';
import { useMutable } from './index';

const store = createStore({ address: { city: 'London' } });
expectTypeOf(useMutable(store)).toEqualTypeOf<{ address: { city: string } }>();
expectTypeOf(useMutable(() => store).address.city).toEqualTypeOf<string>();
// @ts-expect-error A city is a string.
useMutable(store).address.city = 1;

const rows = collection([{ id: 1 }], { key: (row) => row.id });
expectTypeOf(useMutable(rows)).toEqualTypeOf<{ id: number }[]>();
expectTypeOf(useMutable(rows.item(1)).id).toEqualTypeOf<number | undefined>();

// @ts-expect-error A primitive has no view.
useMutable(createStore(1));
// @ts-expect-error A computed store cannot be written.
useMutable(computed(() => ({ a: 1 })));
