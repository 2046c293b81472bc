import { combine, createStore, field, listen, shared, undoable } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import { broadcastTransport, sync } from '@crosstore/core/sync';
import * as v from 'valibot';
import { createCart } from './cart';
import type { Details, Discount, Order } from './types';

// Whichever app loads first creates each store, and the others are handed the same one.
// The number in a name goes up when the shape of the value changes.

export const cart = shared('shop/cart@1', createCart);

export const details = shared('shop/details@1', () =>
  createStore<Details>({
    name: '',
    email: '',
    address: { street: '', postcode: '', city: '' },
    delivery: 'standard',
  }),
);

export const city = field(details, 'address', 'city');
export const delivery = field(details, 'delivery');

export const discount = shared('shop/discount@1', () => createStore<Discount | null>(null));

/** The order just placed, until the cart has a line again, from wherever that comes. */
export const order = shared('shop/order@1', () => {
  const placed = createStore<Order | null>(null);
  listen(cart.size, (size) => size && placed.set(null));
  return placed;
});

// The cart checks its own lines.
const savedBasket = v.looseObject({
  discount: v.nullable(v.object({ code: v.string(), percent: v.number() })),
  delivery: v.picklist(['standard', 'express']),
});

/**
 * All that decides the price is saved, follows across tabs and can be undone. The name and address
 * stay in this page. Inside `shared`, this is set up once, however many apps bundle it.
 */
export const cartHistory = shared('shop/cart-history@1', () => {
  const basket = combine({ cart, discount, delivery });
  persist(basket, { key: 'shop/basket', schema: savedBasket });
  sync(basket, { name: 'shop/basket', transport: broadcastTransport() });
  return undoable(basket, { limit: 100 });
});
