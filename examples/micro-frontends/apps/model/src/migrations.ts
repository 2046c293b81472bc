// Each step leads to the version that is its key. `basketSchema` checks the result of the last.
import * as v from 'valibot';
import { MAX_QUANTITY, productSchema, quantitySchema } from './schemas';

const version0 = v.looseObject({ cart: v.array(v.looseObject({ quantity: quantitySchema })) });
const version1 = v.looseObject({ items: v.array(v.object({ product: productSchema })) });

export const migrations = {
  /** Version 1 kept three mugs as three items. */
  1(saved: unknown): unknown {
    const { cart, discount, delivery } = v.parse(version0, saved);
    const items = cart.flatMap(({ quantity, ...product }) => Array(quantity).fill({ product }));
    return { items, discount, method: delivery };
  },
  2(saved: unknown): unknown {
    const { items, discount, method } = v.parse(version1, saved);
    const lines = new Map<string, { quantity: number }>();
    for (const { product } of items) {
      const line = lines.get(product.id) ?? { ...product, quantity: 0 };
      lines.set(product.id, { ...line, quantity: Math.min(line.quantity + 1, MAX_QUANTITY) });
    }
    return { lines: [...lines.values()], discount, method };
  },
};
