import { computed } from '@crosstore/core';
import { cart, delivery, discount } from './stores';
import type { Discount, Totals } from './types';

export const FREE_DELIVERY_FROM = 12_000;

export const deliveryOptions = {
  standard: { label: 'Standard', days: '3–5 days', price: 490 },
  express: { label: 'Express', days: '1–2 days', price: 1200 },
};

export function salePrice(price: number, offer: Discount | null): number {
  return Math.round(price * (1 - (offer?.percent ?? 0) / 100));
}

export function deliveryPrice(method: keyof typeof deliveryOptions, subtotal: number): number {
  const isFree = method === 'standard' && subtotal >= FREE_DELIVERY_FROM;
  return isFree ? 0 : deliveryOptions[method].price;
}

/** Needs no `shared`: each app computes its own, from stores that another app may have made. */
export const totals = computed((): Totals => {
  let items = 0;
  let subtotal = 0;
  let savings = 0;
  for (const { price, quantity } of cart.get()) {
    items += quantity;
    subtotal += price * quantity;
    savings += (price - salePrice(price, discount.get())) * quantity;
  }
  const postage = items ? deliveryPrice(delivery.get(), subtotal) : 0;
  return { items, subtotal, savings, delivery: postage, total: subtotal - savings + postage };
});
