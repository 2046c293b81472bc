import { createStore } from '@crosstore/core';

/** A store, and how often it was started and stopped. */
export function countedStore<T>(initial: T) {
  const counts = { starts: 0, stops: 0 };
  const store = createStore(initial, {
    start() {
      counts.starts++;
      return () => counts.stops++;
    },
  });
  return { store, counts };
}

/** Another library's store: Svelte's contract and nothing more. */
export function foreignStore<T>(value: T, present: (value: T) => unknown = (same) => same) {
  const subscribers = new Set<(value: unknown) => void>();
  return {
    subscribers,
    subscribe(run) {
      subscribers.add(run);
      run(present(value));
      return () => void subscribers.delete(run);
    },
    set(next: T) {
      value = next;
      for (const run of [...subscribers]) run(present(value));
    },
  };
}

export function deepFreeze<T>(value: T): T {
  if (typeof value === 'object' && value) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}
