// A contract runs each action as one batch, so each is one step of the history.
import * as v from 'valibot';
import type { Discount, Product } from '../../../contract';
import { items, offer } from './basket';
import { MAX_QUANTITY, productSchema, quantitySchema } from './schemas';

const offers: Discount[] = [{ code: 'BREW10', percent: 10 }];

export function add(product: Product): void {
  const checked = v.parse(productSchema, product);
  if (itemsOf(checked.id).length >= MAX_QUANTITY) return;
  items.put({ key: crypto.randomUUID(), product: checked });
}

export function setQuantity(id: string, quantity: number): void {
  const wanted = Math.min(v.parse(quantitySchema, quantity), MAX_QUANTITY);
  const present = itemsOf(id);
  if (!present[0]) return;
  for (let count = present.length; count < wanted; count++) add(present[0].product);
  for (const { key } of present.slice(wanted)) items.remove(key);
}

export function applyCode(typed: string): boolean {
  const known = offers.find(({ code }) => code === typed.trim().toUpperCase());
  if (known) offer.set(known);
  return Boolean(known);
}

function itemsOf(id: string) {
  return items.get().filter(({ product }) => product.id === id);
}
