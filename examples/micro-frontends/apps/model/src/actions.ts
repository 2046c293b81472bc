// Each action runs as one batch, so each is one step of the history.
import * as v from 'valibot';
import type { Discount, Product } from '../../../contract';
import { history, inTurn, lines, method, offer } from './basket';
import { placed } from './order';
import { MAX_QUANTITY, productSchema } from './schemas';

const offers: Discount[] = [{ code: 'BREW10', percent: 10 }];

export const add = inTurn((product: Product) => {
  const checked = v.parse(productSchema, product);
  if (lines.item(checked.id).get()) step(checked.id, 1);
  else lines.put({ ...checked, quantity: 1 });
  placed.set(null);
});

export const increase = inTurn((id: string) => step(id, 1));
export const decrease = inTurn((id: string) => step(id, -1));
export const remove = inTurn(lines.remove);

export const applyCode = inTurn((typed: string) => {
  const known = offers.find(({ code }) => code === typed.trim().toUpperCase());
  if (known) offer.set(known);
  return Boolean(known);
});
export const removeCode = inTurn(() => offer.set(null));

export const choose = inTurn(method.set);
export const undo = inTurn(history.undo);
export const redo = inTurn(history.redo);

function step(id: string, by: number): void {
  const line = lines.item(id).get();
  if (!line) return;
  const quantity = Math.min(line.quantity + by, MAX_QUANTITY);
  if (quantity) lines.put({ ...line, quantity });
  else lines.remove(id);
}
