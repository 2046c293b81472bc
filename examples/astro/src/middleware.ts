import { defineMiddleware } from 'astro:middleware';
import { loadCart } from './cart-cookie';

export const onRequest = defineMiddleware((context, next) => {
  // A prerendered page has no visitor. It must leave the cart alone, or it would send an empty one.
  if (!context.isPrerendered) loadCart(context.cookies);
  return next();
});
