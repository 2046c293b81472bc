import type { Path } from '../../data/path';
import { storeError } from '../graph/node';
import { resolve } from '../graph/runtime';
import type { GraphNode } from '../protocol';
import { nodeSlot } from '../slots';
import { findNode, isWritable } from './handle';
import { readonly } from './readonly';
import type { Readable } from './types';

/** The stores and collections that hold a node's value: itself, unless it is a view. */
export function rootsOf(node: GraphNode): GraphNode[] {
  return node.parents ? [...new Set(node.parents.flatMap(rootsOf))] : [node];
}

/** As `{ ...computedStore, set }` is: no write reaches its node, which has no initial value either. */
export function isBackedByComputed(node: GraphNode): boolean {
  return rootsOf(node).some((root) => root.compute && !root.write);
}

/** The one kind of writable view whose value has no paths in its parent. */
export function isLens({ embed, mappings }: GraphNode): boolean {
  return !!embed && !mappings;
}

/** The lens that a node is, or is a view of. */
export function findLens(node: GraphNode): GraphNode | undefined {
  return isLens(node) ? node : node.parents?.map(findLens).find(Boolean);
}

/** For a feature that works by path: refuses a lens, and a field or a combined store made of one. */
export function refuseLens(node: GraphNode, feature: string): void {
  const lens = findLens(node);
  if (lens) throw storeError(lens, `is a lens. Give ${feature}() the store behind it.`);
}

/** The value that a definition began with, in the current scope. */
export function initialValueOf<T>(node: GraphNode<T>): T {
  return node.project ? node.project(initialValueOf) : resolve(node).initial;
}

/** For each node that `createScope` gave a value: a copy that no edit in place can reach. */
export const seedCopies = (): WeakMap<GraphNode, unknown> => nodeSlot('seeds@1');

/** What the current scope's value began as, even if it has been edited in place. Not to be handed out. */
export function untouchedValueOf<T>(definition: GraphNode<T>): T {
  if (definition.project) return definition.project(untouchedValueOf);
  const node = resolve(definition) as GraphNode;
  return seedCopies().has(node) ? (seedCopies().get(node) as T) : definition.initial;
}

/** A path within a field is a longer path within its store, unless a `set` of the user's is between. */
export function locate(
  store: Readable<unknown>,
  keys: Path,
): { store: Readable<unknown>; keys: Path } {
  const outer = findNode(store)!.field;
  if (!outer || (isWritable(store) && store.set !== outer.set)) return { store, keys };
  return {
    store: isWritable(store) ? outer.store : readonly(outer.store),
    keys: [...outer.keys, ...keys],
  };
}
