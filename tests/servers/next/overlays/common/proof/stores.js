import { collection, contract, createStore, resource, shared } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import { basket } from './basket';

export const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

/** All who have written in this scope. There should never be two. */
export const visitors = createStore([], { name: 'visitors' });
/** The same, in one handle for server and client components. */
export const sharedVisitors = shared('proof/visitors', () => createStore([]));
export const account = contract('proof/account@1', { fallback: [] });

export const orders = resource(
  () => visitors.get().join() || null,
  async (name) => {
    if (globalThis.document) document.documentElement.dataset.fetched = 'yes';
    await pause();
    return `orders of ${name}`;
  },
);

export const count = createStore(0);
export const theme = createStore('light');
persist(theme, { key: 'theme' });

export { basket };
/** A page's own. */
export const article = createStore('none');

export const form = createStore({ name: '', draft: '' });
export const notes = collection([], { key: (note) => note.id });
persist(form, { key: 'form' });

export const stores = {
  visitors,
  sharedVisitors,
  account,
  orders,
  count,
  theme,
  basket,
  article,
  form,
  notes,
};
