import { same } from '../../data/plain';
import { resolve, untrack } from '../graph/runtime';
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
  const own = requireWritableNode(store, 'reset');
  const initial = initialValueOf(own);
  // Writing the object that the store holds would count as an edit in place.
  if (!same(untrack(store.get), initial)) store.set(initial);
  else resolve(own).assigned = true;
}
