// cart.ts
import { asyncAction, computed, createStore, resource } from '@crosstore/core';

export interface Shop {
  stock(): Promise<number>;
  order(prices: number[]): Promise<unknown>;
}

export const shop = createStore<Shop>({
  stock: async () => (await fetch('/api/stock')).json(),
  order: (prices) => fetch('/api/orders', { method: 'POST', body: JSON.stringify(prices) }),
});

export const prices = createStore<number[]>([]);
export const total = computed(() => prices.get().reduce((sum, price) => sum + price, 0));
export const delivery = computed(() => (total.get() >= 50 ? 0 : 5));

export const stock = resource(
  () => shop.get(),
  (service) => service.stock(),
);

export const checkout = asyncAction(async () => {
  await shop.get().order(prices.get());
  prices.set([]);
});
