// Ordinary module-level stores. On the server, each request has its own values for them.

import { asyncAction, computed, createStore, resource } from '@crosstore/core';
import { createApi } from './api';
import { isOpen, type Order } from './order';

export type Tab = 'All' | 'Open' | 'Past';

/** A service, as a store: each request puts in a client that carries its cookie. */
export const api = createStore(createApi());

export const visitor = createStore<string | null>(null);
export const tab = createStore<Tab>('All');
export const search = createStore('');
export const chosenId = createStore<string | null>(null);

export const orders = resource(
  () => visitor.get(),
  (_visitor, { signal }) => api.get().orders(signal),
  { initial: [] as Order[] },
);

export const matches = computed(() => {
  const text = search.get().trim().toLowerCase();
  const isInTab = (order: Order) => tab.get() === 'All' || isOpen(order) === (tab.get() === 'Open');
  const hasText = ({ id, lines }: Order) =>
    [id, ...lines.map((line) => line.name)].some((name) => name.toLowerCase().includes(text));
  return orders.get().value.filter((order) => isInTab(order) && hasText(order));
});

export const selected = computed(
  () => matches.get().find((order) => order.id === chosenId.get()) ?? matches.get()[0],
);

export const cancelOrder = asyncAction(
  async (id: string) => {
    await api.get().cancel(id);
    orders.refresh();
    await orders.settled();
  },
  { name: 'cancelOrder' },
);

/** What the server sends to the page. */
export const sent = { visitor, orders };
