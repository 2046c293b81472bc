import { same } from '../data/plain';
import { untrack } from '../runtime/graph/runtime';
import { isWritable } from '../runtime/store/handle';
import type { Subscribable } from '../runtime/store/types';
import { toReadable } from './to-readable';

/** A writable store on Svelte's contract. */
export interface Settable<T> extends Subscribable<T> {
  set(value: T): void;
}

/**
 * Writes as the setters of React and Solid do: a function is an updater, and one that returns its
 * argument changes nothing.
 *
 * @example
 * setOrUpdate(count, (value) => value + 1);
 */
export function setOrUpdate<T>(store: Settable<T>, next: T | ((previous: T) => T)): void {
  const previous = untrack(toReadable(store).get);
  if (!isWritable(store)) {
    throw new TypeError('Crosstore: this store is read-only. Write to the store behind it.');
  }
  if (typeof next === 'function') next = (next as (previous: T) => T)(previous);
  // To the store, its own object would mean an edit in place.
  if (!same(next, previous)) store.set(next as T);
}
