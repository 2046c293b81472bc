import { cart } from '#shared/stores';

export default defineEventHandler((event) => {
  cart.update((ids) => ids.filter((id) => id !== getRouterParam(event, 'id')));
  saveCart(event);
  return cart.get();
});
