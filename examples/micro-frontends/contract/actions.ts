import { batch, field, reset } from '@crosstore/core';
import { MAX_QUANTITY } from './cart';
import { totals } from './prices';
import { cart, cartHistory, details, discount, order } from './stores';
import type { Product } from './types';

export function addToCart({ id, name, price, image }: Product): void {
  const line = cart.item(id).get();
  if (line) setQuantity(id, line.quantity + 1);
  else cart.put({ id, name, price, image, quantity: 1 });
}

/** A quantity of 0 removes the line. */
export function setQuantity(id: string, quantity: number): void {
  if (quantity === 0) cart.remove(id);
  else if (quantity <= MAX_QUANTITY) field(cart.item(id), 'quantity').set(quantity);
}

/** One batch, so no app ever sees an order beside a full cart. An order cannot be undone. */
export function placeOrder(): void {
  batch(() => {
    order.set({
      number: `KK-${Date.now().toString(36).slice(-5).toUpperCase()}`,
      // Svelte's `bind:` edits the form's object in place, so the order keeps a copy.
      details: structuredClone(details.get()),
      totals: totals.get(),
    });
    reset(cart);
    reset(discount);
    cartHistory.clear();
  });
}
