import { expectTypeOf } from 'vitest';
import { collection, contract, createStore, provide, type Readable } from '../index';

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
