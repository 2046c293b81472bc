// All that decides the price. It is saved, follows across tabs and can be undone.
import { collection, combine, createStore, intercept, undoable } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import { broadcastTransport, sync } from '@crosstore/core/sync';
import type { DeliveryMethod, Discount, Product } from '../../../contract';
import { basketSchema, migrateToItems } from './schemas';

/**
 * Three mugs are three items, with a key each. So when two tabs add a mug at the same moment, both
 * count. Had each raised a quantity from 1 to 2, the result would be 2.
 */
export const items = collection<{ key: string; product: Product }, string>([], {
  key: (item) => item.key,
  name: 'items',
});
export const offer = createStore<Discount | null>(null, { name: 'offer' });
export const method = createStore<DeliveryMethod>('standard', { name: 'method' });

const basket = combine({ items, discount: offer, method });

persist(basket, {
  key: 'shop/basket',
  version: 1,
  migrate: { 1: migrateToItems },
  schema: basketSchema,
});
sync(basket, { name: 'shop/basket', version: 1, transport: broadcastTransport() });

export const history = undoable(basket, { limit: 100 });

// Undo always takes back the latest change. Another tab's is not ours to take, so it ends the history.
intercept(basket, ({ value, origin }, next) => {
  next(value);
  if (origin === 'peer' || origin === 'storage') history.clear();
});
