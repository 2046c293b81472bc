import { createStore, listen, reset } from '@crosstore/core';
import type { Details, Order } from '../../../contract';
import { history, items, method, offer } from './basket';
import { methods, pricedCart } from './prices';

export const placed = createStore<Order | null>(null, { name: 'placed' });

listen(items.size, (size) => size && placed.set(null));

/** An order cannot be undone. */
export function place(details: Details): void {
  if (!items.size.get()) throw new Error('The cart is empty.');
  placed.set({
    number: `KK-${Date.now().toString(36).slice(-5).toUpperCase()}`,
    // Svelte's `bind:` edits the form's object in place, so the order keeps a copy.
    details: structuredClone(details),
    days: methods[method.get()].days,
    totals: pricedCart.get().totals,
  });
  reset(items);
  reset(offer);
  history.clear();
}
