import { createStore, reset } from '@crosstore/core';

export function createCounter(start = 0) {
  const count = createStore(start);
  return {
    ...count,
    increment: (by = 1) => count.update((value) => value + by),
    reset: () => reset(count),
  };
}
