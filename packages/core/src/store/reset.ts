import { same } from '../data/plain';
import type { GraphNode } from '../graph/node';
import { resolve, untrack } from '../graph/runtime';
import { requireWritableNode } from './handle';
import type { Writable } from './types';

/** A writable node that is computed, such as a field, works out its own initial value. */
export interface ResettableNode<T> extends GraphNode<T> {
  getInitial?(): T;
}

/** The value that a handle's node began with, in the current scope. */
export function initialValueOf<T>(node: ResettableNode<T>): T {
  return node.getInitial ? node.getInitial() : resolve(node).initial;
}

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
