import type { Readable } from './types';

/**
 * The same store, without the methods that write.
 *
 * @example
 * export const user = readonly(currentUser);
 */
export function readonly<T>(store: Readable<T>): Readable<T> {
  return { get: store.get, subscribe: store.subscribe };
}
