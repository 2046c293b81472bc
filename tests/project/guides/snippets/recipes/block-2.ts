import { computed, createStore, fromExternal, listen } from '@crosstore/core';
import { QueryClient, QueryObserver } from '@tanstack/query-core';

export const client = new QueryClient();
export const category = createStore('tea');

const productsIn = (name: string) => ({
  queryKey: ['products', name],
  queryFn: async (): Promise<string[]> => (await fetch(`/api/products/${name}`)).json(),
  staleTime: 60_000,
});

const observer = new QueryObserver(client, productsIn(category.get()));
listen(category, (name) => observer.setOptions(productsIn(name)));

export const products = fromExternal(observer);
export const productCount = computed(() => products.get().data?.length ?? 0);
