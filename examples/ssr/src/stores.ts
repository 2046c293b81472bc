// Ordinary module-level stores. On the server, each request has its own values for them.

import { asyncAction, computed, createStore, resource } from '@crosstore/core';
import { createApi } from './api';
import { isOpen, type Order } from './order';

export type Tab = 'All' | 'Open' | 'Past';

/** A service, as a store: each request puts in a client that carries its cookie. */
export const api = createStore(createApi());

export const tab = createStore<Tab>('All');
export const search = createStore('');
export const chosenId = createStore<string | null>(null);

/** The cookie says whose it is, so the source is a constant. A failed refresh keeps the last value. */
export const account = resource(
  () => true,
  () => api.get().account(),
);

/** What this page has cancelled. It shows as such, whatever becomes of the next refresh. */
const cancelledIds = createStore<string[]>([]);

export const orders = computed(() =>
  (account.get().value?.orders ?? []).map((order): Order =>
    cancelledIds.get().includes(order.id) ? { ...order, status: 'cancelled' } : order,
  ),
);

export const matches = computed(() => {
  const text = search.get().trim().toLowerCase();
  const isInTab = (order: Order) => tab.get() === 'All' || isOpen(order) === (tab.get() === 'Open');
  const hasText = ({ id, lines }: Order) =>
    [id, ...lines.map((line) => line.name)].some((name) => name.toLowerCase().includes(text));
  return orders.get().filter((order) => isInTab(order) && hasText(order));
});

export const selected = computed(
  () => matches.get().find((order) => order.id === chosenId.get()) ?? matches.get()[0],
);

export const cancelOrder = asyncAction(
  async (id: string) => {
    // Also after a refusal, which means that the page is out of date.
    await api.get().cancel(id).finally(account.refresh);
    cancelledIds.update((ids) => [...ids, id]);
  },
  { name: 'cancelOrder' },
);

/** What the server sends to the page. */
export const sent = { account };
