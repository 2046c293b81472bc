import { cart } from '#shared/stores';

export default defineEventHandler((event) => {
  cart.update((ids) => [...ids, getRouterParam(event, 'id')!]);
  saveCart(event);
  return cart.get();
});
