import { same } from '../../data/plain';
import { storeError } from '../graph/node';
import { resolve, untrack } from '../graph/runtime';
import type { GraphNode } from '../protocol';
import { nodeSlot, slot } from '../slots';
import { requireNode, requireWritableNode } from './handle';
import { keepInitialOnLend } from './initial-copy';
import type { Readable, Writable } from './types';
import { initialValueOf, isBackedByComputed, rootsOf } from './views';

/** Told of each `reset`, with the store's definition, also of one that changes nothing. */
export const resetListeners: Set<(definition: GraphNode) => void> = /* @__PURE__ */ slot(
  'reset-listeners@1',
  () => new Set(),
);

/** How each resource is reset, in the current scope. */
export const resourceResets: WeakMap<GraphNode, () => void> =
  /* @__PURE__ */ nodeSlot('resource-resets@1');

// The copies must be made before `reset` is called. A bundle without `reset` drops this line.
const repairInitial = /* @__PURE__ */ keepInitialOnLend();

/**
 * Writes the store's initial value back. A resource aborts its request and forgets its value.
 *
 * @example
 * reset(form);
 */
export function reset<T>(store: Writable<T> | (Readable<T> & { refresh(): void })): void {
  const resetResource = resourceResets.get(requireNode(store, 'reset'));
  if (resetResource && 'refresh' in store) return resetResource();

  const node = requireWritableNode(store, 'reset');
  if (isBackedByComputed(node)) {
    throw storeError(node, 'is computed, so it has no initial value. Reset the stores it reads.');
  }
  rootsOf(node).forEach(repairInitial);
  const initial = initialValueOf(node);
  for (const listener of resetListeners) listener(node);
  // Writing the object that the store holds would count as an edit in place.
  if (!same(untrack(store.get), initial)) (store as Writable<T>).set(initial);
  else resolve(node).onWrite?.([], undefined, initial);
}
