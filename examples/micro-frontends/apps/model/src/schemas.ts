// Storage and the widget can hand the model anything: no type check covers them.
import * as v from 'valibot';

export const MAX_QUANTITY = 10;

const text = v.pipe(v.string(), v.maxLength(200));

export const productSchema = v.object({
  id: text,
  name: text,
  price: v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
  image: v.pipe(v.string(), v.startsWith('data:image/'), v.maxLength(20_000)),
});

export const quantitySchema = v.pipe(v.number(), v.integer(), v.minValue(0));

export const basketSchema = v.object({
  items: v.array(v.object({ key: v.string(), product: productSchema })),
  discount: v.nullable(v.object({ code: v.string(), percent: v.number() })),
  method: v.picklist(['standard', 'express']),
});

const basketV0Schema = v.looseObject({
  cart: v.array(v.looseObject({ quantity: v.pipe(quantitySchema, v.maxValue(MAX_QUANTITY)) })),
});

/** Version 0 saved lines with a quantity. The keys are not random, so that all tabs agree on them. */
export function migrateToItems(saved: unknown): unknown {
  const { cart, discount, delivery } = v.parse(basketV0Schema, saved);
  const items = cart.flatMap(({ quantity, ...product }) =>
    Array.from({ length: quantity }, (_, index) => ({ key: `${product.id}/${index}`, product })),
  );
  return { items, discount, method: delivery };
}
