// preact.ts
import type { Readable } from '@crosstore/core';
import { useSyncExternalStore } from 'preact/compat';

export function useStore<T>(store: Readable<T>): T {
  return useSyncExternalStore(store.subscribe, store.get);
}
