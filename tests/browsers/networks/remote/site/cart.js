import { collection, contract, onStoreError, provide } from '@crosstore/core';

export const cart = contract('shop/cart@1', { fallback: [] });

export const errors = [];
onStoreError((error) => errors.push(error.message));

export function ownCart(ids) {
  const lines = collection(
    ids.map((id) => ({ id, quantity: 1 })),
    { key: (line) => line.id },
  );
  const add = (id) => {
    if (id === 'gold') throw new RangeError('Not for sale');
    lines.put({ id, quantity: (lines.item(id).get()?.quantity ?? 0) + 1 });
    return new Map([[id, lines.item(id).get().quantity]]);
  };
  provide(cart, { owner: 'cart', store: lines, actions: { add, clear: () => lines.set([]) } });
}
