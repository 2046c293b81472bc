// model.ts
import { collection, provide } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import { cart, type Line } from './contracts';

export const lines = collection<Line>([], { key: (line) => line.id });
persist(lines, { key: 'shop/cart' });

export function add(id: string) {
  lines.put({ id, quantity: (lines.item(id).get()?.quantity ?? 0) + 1 });
}

provide(cart, { owner: 'cart', store: lines, actions: { add } });
