import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import type { Compatible } from '../testing/index';
import { collection, contract, createStore, provide, type Contract, type Readable } from '../index';

interface Line {
  id: string;
}
interface CartActions {
  add(id: string, quantity?: number): void;
  count(): Promise<number>;
}

const cart = contract<readonly Line[], CartActions>('shop/cart@1', { fallback: [] });
expectTypeOf(cart).toExtend<Readable<readonly Line[]>>();
expectTypeOf(cart.actions.add).toEqualTypeOf<(id: string, quantity?: number) => Promise<void>>();
expectTypeOf(cart.actions.count).toEqualTypeOf<() => Promise<number>>();

const lines = collection<Line>([], { key: (line) => line.id });
provide(cart, {
  owner: 'cart',
  store: lines,
  actions: { add: (id) => expectTypeOf(id).toBeString(), count: () => 1 },
});

const theme = contract('theme@1', { fallback: 'light' });
expectTypeOf(theme.get()).toEqualTypeOf<string>();
provide(theme, { owner: 'host', store: createStore('dark') });

// @ts-expect-error An action is a function.
contract<number, { add: number }>('count@1', { fallback: 0 });
// @ts-expect-error The store holds another type.
provide(theme, { owner: 'host', store: createStore<string | null>(null) });
// @ts-expect-error The contract has actions.
provide(cart, { owner: 'cart', store: lines });
// @ts-expect-error The contract has a value.
provide(theme, { owner: 'host' });
// @ts-expect-error A value needs a fallback.
contract<string>('theme@1');

const toasts = contract<void, { show(text: string): void }>('shell/toasts@1', { timeout: 100 });
provide(toasts, { owner: 'shell', actions: { show: (text) => expectTypeOf(text).toBeString() } });

const keyed = contract<readonly Line[]>('lines@1', { fallback: [], key: (line) => line.id });
expectTypeOf(keyed.item('tea')).toEqualTypeOf<Readable<Line | undefined>>();
expectTypeOf(cart).not.toHaveProperty('item');
const keyedCart = contract<readonly Line[], CartActions>('shop/cart@1', {
  fallback: [],
  key: (line) => line.id,
});
provide(keyedCart, {
  owner: 'cart',
  store: lines,
  actions: { add: (id) => expectTypeOf(id).toBeString(), count: () => 1 },
});
// @ts-expect-error Only a list has keys.
contract<Line>('line@1', { fallback: { id: '' }, key: (line) => line.id });

const schema = z.array(z.object({ id: z.string() }));
const inferred = contract('lines@1', { fallback: [], schema, key: (line) => line.id });
expectTypeOf(inferred.get()).toEqualTypeOf<{ id: string }[]>();
expectTypeOf(inferred.keys.get()).toEqualTypeOf<readonly string[]>();
const mode = contract('mode@1', { fallback: 'light', schema: z.enum(['light', 'dark']) });
expectTypeOf(mode.get()).toEqualTypeOf<'light' | 'dark'>();
contract<readonly Line[], CartActions>('shop/cart@1', { fallback: [], schema });
// @ts-expect-error The fallback does not fit the schema.
contract('mode@1', { fallback: 'blue', schema: z.enum(['light', 'dark']) });
// @ts-expect-error The schema lets through what is no `Line`.
contract<Line[]>('lines@1', { fallback: [], schema: z.array(z.object({ id: z.number() })) });
// @ts-expect-error The value is read as it is, so it would be the text.
contract<number>('count@1', { fallback: 0, schema: z.string().transform(Number) });

// What fails is in type-errors.test.ts.
interface MoreActions {
  add(id: string, quantity?: number, note?: string): number;
  count(): number;
  clear(): void;
}
type Grown = Contract<(Line & { note: string })[], MoreActions>;
expectTypeOf<Compatible<typeof cart, Grown>>().toEqualTypeOf<true>();
expectTypeOf<Compatible<typeof toasts, typeof toasts>>().toEqualTypeOf<true>();
expectTypeOf<Compatible<typeof keyed, typeof inferred>>().toEqualTypeOf<true>();
