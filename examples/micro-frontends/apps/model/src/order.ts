import { createStore, reset } from '@crosstore/core';
import type { Details, Order } from '../../../contract';
import { history, inTurn, lines, method, offer } from './basket';
import { methods, pricedCart } from './prices';

export const placed = createStore<Order | null>(null, { name: 'placed' });

/** An order cannot be undone. Of two tabs that order at once, the second finds the cart empty. */
export const place = inTurn((details: Details) => {
  if (!lines.size.get()) return false;
  placed.set({
    number: `KK-${Date.now().toString(36).slice(-5).toUpperCase()}`,
    // Svelte's `bind:` edits the form's object in place, so the order keeps a copy.
    details: structuredClone(details),
    days: methods[method.get()].days,
    totals: pricedCart.get().totals,
  });
  reset(lines);
  reset(offer);
  history.clear();
  return true;
});
