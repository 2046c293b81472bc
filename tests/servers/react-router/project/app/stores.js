import { createStore, resource } from '@crosstore/core';

export const visitor = createStore(null);
export const count = createStore(0);
export const orders = resource(visitor.get, async (name) => {
  await new Promise((resolve) => setTimeout(resolve, 5));
  return import.meta.env.SSR ? `orders of ${name}` : 'loaded again';
});

export const stores = { visitor, count, orders };
