import { computed, createStore, shared } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import { teas } from './teas';

/**
 * A tea's id for each packet. On the server, each request has its own. Nuxt may bundle this file once
 * for `server/` and once for the pages, and `shared` gives both the same store.
 */
export const cart = shared('cart', () => createStore<string[]>([]));

export const lines = computed(() =>
  teas
    .map((tea) => ({ ...tea, quantity: cart.get().filter((id) => id === tea.id).length }))
    .filter((line) => line.quantity),
);
export const total = computed(() =>
  lines.get().reduce((sum, line) => sum + line.price * line.quantity, 0),
);

/** The server never hears of this one. */
export const note = createStore('', { name: 'note' });
persist(note, { key: 'note' });
