// prices.ts
import { computed, createStore } from '@crosstore/core';

export const prices = createStore<number[]>([]);
export const total = computed(() => prices.get().reduce((sum, price) => sum + price, 0));
