import { computed, debounced, type Readable } from '@crosstore/core';

export function isChanging<T>(store: Readable<T>, ms: number): Readable<boolean> {
  const settled = debounced(store, ms);
  return computed(() => !Object.is(store.get(), settled.get()));
}
