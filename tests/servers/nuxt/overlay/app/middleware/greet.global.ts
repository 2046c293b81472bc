import { greeting } from '#shared/proof/stores';
import { cart } from '#shared/stores';

export default defineNuxtRouteMiddleware(({ path }) => {
  if (import.meta.client || !/^\/proof\/(cached|static)\//.test(path)) return;
  const name = path.endsWith('context')
    ? useRequestEvent().context.visitor
    : useCookie('visitor').value;
  greeting.set(`Hello from ${name ?? path}`);
  cart.set(useCookie('cart').value?.split('.') ?? []);
});
