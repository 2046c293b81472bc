import { same } from '../../data/plain';
import { untrack } from '../graph/runtime';
import { requireWritableNode } from './handle';
import type { Writable } from './types';
import { initialValueOf } from './views';

/**
 * Writes the store's initial value back.
 *
 * @example
 * reset(form);
 */
export function reset<T>(store: Writable<T>): void {
  const initial = initialValueOf(requireWritableNode(store, 'reset'));
  // Writing the object that the store holds would count as an edit in place.
  if (!same(untrack(store.get), initial)) store.set(initial);
}
