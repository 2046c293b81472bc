// The part of the contract that the widget on the other origin bundles too.
import { collection, validate, type Collection } from '@crosstore/core';
import { frameTransport, sync, type Sync } from '@crosstore/core/sync';
import * as v from 'valibot';
import type { Line } from './types';

export const MAX_QUANTITY = 10;

// Lines also come from storage, other tabs and the widget, and none of those is type-checked.
const linesSchema = v.array(
  v.object({
    id: v.string(),
    name: v.string(),
    price: v.pipe(v.number(), v.integer(), v.minValue(0)),
    image: v.pipe(v.string(), v.startsWith('data:image/')),
    quantity: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_QUANTITY)),
  }),
);

export type Cart = Collection<Line, string>;

export function createCart(): Cart {
  const cart = collection<Line, string>([], { key: (line) => line.id, name: 'cart' });
  validate(cart, linesSchema);
  return cart;
}

/** The shop calls this with the iframe's window and origin, and the widget with the shop's. */
export function syncCartWith(cart: Cart, other: Window, origin: string): Sync {
  return sync(cart, { name: 'shop/cart', transport: frameTransport(other, { origin }) });
}
