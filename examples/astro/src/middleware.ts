import { defineMiddleware } from 'astro:middleware';
import { loadCart } from './cart-cookie';

export const onRequest = defineMiddleware((context, next) => {
  // A prerendered page has no cookies, and Astro warns of reading them.
  if (!context.isPrerendered) loadCart(context.cookies);
  return next();
});
