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

export const quantitySchema = v.pipe(
  v.number(),
  v.integer(),
  v.minValue(1),
  v.maxValue(MAX_QUANTITY),
);

export const basketSchema = v.object({
  lines: v.array(v.object({ ...productSchema.entries, quantity: quantitySchema })),
  discount: v.nullable(v.object({ code: v.string(), percent: v.number() })),
  method: v.picklist(['standard', 'express']),
});
