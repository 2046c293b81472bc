import { fromKeyed, toKeyed } from '../data/keyed';
import { same } from '../data/plain';
import { reconcile } from '../data/reconcile';
import { storeError } from '../runtime/graph/node';
import { untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { findNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';

/** Prepares the write of a value made elsewhere. The branches that it leaves equal keep their identity. */
export function reconciledWrite<T>(store: Writable<T>, value: T): () => void {
  const own = findNode(store)!;
  const keyed = toKeyed(untrack(store.get), own.keyOf);
  const reconciled = reconcile(keyed, keyedOrRefused(own, value));
  return () => {
    if (!same(reconciled, keyed)) store.set(fromKeyed(reconciled, own.keyOf) as T);
  };
}

/** As `toKeyed`, but throws on two items with one key, of which a Map would silently keep one. */
export function keyedOrRefused(own: GraphNode, value: unknown): unknown {
  if (!own.keyOf) return value;
  const keyed = toKeyed(value, own.keyOf);
  if (Array.isArray(value) && (keyed as Map<unknown, unknown>).size === value.length) return keyed;
  throw storeError(own, 'is a collection. Give it an array of items, each with a key of its own.');
}
