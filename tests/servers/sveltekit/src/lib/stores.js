import { computed, createStore, resource } from '@crosstore/core';

export const visitor = createStore('nobody');
export const greeting = computed(() => `Hello ${visitor.get()}`);
export const orders = resource(visitor.get, async (owner) => {
  await new Promise((resolve) => setTimeout(resolve, Math.random() * 20));
  return `Orders of ${owner}, from the ${globalThis.document ? 'browser' : 'server'}`;
});

export const sent = { visitor, orders };
