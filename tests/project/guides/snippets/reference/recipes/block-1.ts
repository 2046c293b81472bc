import { createStore, listen, readonly, type Readable } from '@crosstore/core';

export function previousOf<T>(store: Readable<T>): Readable<T | undefined> {
  const previous = createStore<T | undefined>(undefined, {
    start: (set) => listen(store, (_value, before) => set(before)),
  });
  return readonly(previous);
}
