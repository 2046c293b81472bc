import { fromKeyed, toKeyed } from '../data/keyed';
import { same } from '../data/plain';
import { reconcile } from '../data/reconcile';
import { storeError } from '../runtime/graph/node';
import { untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { findNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';

/** Writes a value made elsewhere. The branches that it leaves equal keep their identity. */
export function writeReconciled<T>(store: Writable<T>, value: T): void {
  const definition = findNode(store)!;
  const keyed = toKeyed(untrack(store.get), definition.keyOf);
  const reconciled = reconcile(keyed, keyedOrRefused(definition, value));
  if (!same(reconciled, keyed)) store.set(fromKeyed(reconciled, definition.keyOf) as T);
}

/** As `toKeyed`, but throws on two items with one key, of which a Map would silently keep one. */
export function keyedOrRefused(definition: GraphNode, value: unknown): unknown {
  if (!definition.keyOf) return value;
  const keyed = toKeyed(value, definition.keyOf);
  if (Array.isArray(value) && (keyed as Map<unknown, unknown>).size === value.length) return keyed;
  throw storeError(
    definition,
    'is a collection. Give it an array of items, each with a key of its own.',
  );
}
