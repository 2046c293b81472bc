import { batch } from '@crosstore/core';
import { totals } from './prices';
import { cart, details, discount, order } from './stores';
import type { Product } from './types';

export const MAX_QUANTITY = 10;

export function addToCart({ id, name, price, image }: Product): void {
  const line = cart.get().find((line) => line.id === id);
  batch(() => {
    order.set(null);
    if (line) setQuantity(id, line.quantity + 1);
    else cart.update((lines) => [...lines, { id, name, price, image, quantity: 1 }]);
  });
}

/** A quantity of 0 removes the line. */
export function setQuantity(id: string, quantity: number): void {
  if (quantity > MAX_QUANTITY) return;
  cart.update((lines) =>
    quantity > 0
      ? lines.map((line) => (line.id === id ? { ...line, quantity } : line))
      : lines.filter((line) => line.id !== id),
  );
}

/** One batch, so no app ever sees an order beside a full cart. */
export function placeOrder(): void {
  batch(() => {
    order.set({
      number: `KK-${Date.now().toString(36).slice(-5).toUpperCase()}`,
      // Svelte's `bind:` edits the form's object in place, so the order keeps a copy.
      details: structuredClone(details.get()),
      totals: totals.get(),
    });
    cart.set([]);
    discount.set(null);
  });
}
