// All that decides the price. It is saved, follows across tabs and can be undone.
import { collection, combine, createStore, intercept, undoable } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import type { DeliveryMethod, Discount, Product } from '../../../contract';
import { migrations } from './migrations';
import { basketSchema } from './schemas';

export const lines = collection<Product & { quantity: number }, string>([], {
  key: (line) => line.id,
  name: 'lines',
});
export const offer = createStore<Discount | null>(null, { name: 'offer' });
export const method = createStore<DeliveryMethod>('standard', { name: 'method' });

const basket = combine({ lines, discount: offer, method });

export const saved = persist(basket, {
  key: 'shop/basket',
  version: 2,
  migrate: migrations,
  schema: basketSchema,
});

export const history = undoable(basket, { limit: 100 });

// Undo always takes back the latest change. Another tab's is not ours to take, so it ends the history.
intercept(basket, ({ value, origin }, next) => {
  next(value);
  if (origin === 'storage') history.clear();
});

/**
 * Makes an action wait for its turn among the tabs, and run on the latest saved basket. It answers
 * once it has run: if the save then fails, the change still stands here, and `saved.status` says so.
 */
export function inTurn<Args extends unknown[], Result>(
  action: (...args: Args) => Result,
): (...args: Args) => Promise<Result> {
  return (...args) =>
    new Promise((resolve, reject) => {
      const run = (): void => resolve(action(...args));
      // While the storage fails, the tabs share no basket, and this one goes on in memory.
      if (saved.status.get() === 'error') run();
      else saved.exclusive(run).catch(reject);
    });
}
