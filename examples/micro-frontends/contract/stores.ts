import { createStore, shared } from '@crosstore/core';
import type { Details, Discount, Line, Order } from './types';

// Whichever app loads first creates each store, and the others are handed the same one.
// The number in a name goes up when the shape of the value changes.

export const cart = shared('shop/cart@1', () => createStore<readonly Line[]>([]));

export const details = shared('shop/details@1', () =>
  createStore<Details>({
    name: '',
    email: '',
    address: { street: '', postcode: '', city: '' },
    delivery: 'standard',
  }),
);

export const discount = shared('shop/discount@1', () => createStore<Discount | null>(null));

/** The order just placed, until the visitor starts another. */
export const order = shared('shop/order@1', () => createStore<Order | null>(null));
