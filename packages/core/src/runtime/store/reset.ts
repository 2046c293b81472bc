import { same } from '../../data/plain';
import { storeError } from '../graph/node';
import { resolve, runtime, untrack } from '../graph/runtime';
import type { GraphNode } from '../protocol';
import { requireNode, requireWritableNode } from './handle';
import type { Readable, Writable } from './types';
import { initialValueOf, isBackedByComputed } from './views';

/**
 * Writes the store's initial value back. A resource aborts its request and forgets its value.
 *
 * @example
 * reset(form);
 */
export function reset<T>(store: Writable<T> | (Readable<T> & { refresh(): void })): void {
  const { resource }: GraphNode = requireNode(store, 'reset');
  if (resource?.reset && 'refresh' in store) return resource.reset();

  const node = requireWritableNode(store, 'reset');
  if (isBackedByComputed(node)) {
    throw storeError(node, 'is computed, so it has no initial value. Reset the stores it reads.');
  }
  const initial = initialValueOf(node);
  runtime.resetListeners?.forEach((listener) => listener(node as GraphNode));
  // Writing the object that the store holds would count as an edit in place.
  if (!same(untrack(store.get), initial)) (store as Writable<T>).set(initial);
  else resolve(node).onWrite?.([], undefined, initial);
}
