// Ways to look at the graph that subscribe to nothing, start no store and run no computed one.

import {
  branchesOf,
  findLens,
  Flag,
  itemAccess,
  livePaths,
  read,
  rootsOf,
  untrack,
  type GraphNode,
} from '../core';

export interface Peeked {
  /** `idle`: it is the last value of a computed store. `empty`: there has been none. */
  status: 'current' | 'idle' | 'empty' | 'failed';
  value: unknown;
}

/** A store or a collection, as opposed to what is derived from one. */
export function holdsValue(node: GraphNode): boolean {
  return !node.compute || !!node.keyOf;
}

/** What a node holds outside any scope, as far as that is known without computing it. */
export function peek(node: GraphNode): Peeked {
  const valueOf = (part: GraphNode): unknown =>
    part.project ? part.project(valueOf) : untrack(() => read(part));
  if (rootsOf(node).every(holdsValue) && !findLens(node)) {
    return { status: 'current', value: valueOf(node) };
  }
  if (node.failure) return { status: 'failed', value: node.failure.error };
  if (!node.runId) return { status: 'empty', value: undefined };
  return { status: node.flags & Flag.Live ? 'current' : 'idle', value: node.value };
}

/** The live nodes that follow a node: by a link, or as one of its fields or items. */
export function dependentsOf(node: GraphNode): GraphNode[] {
  const dependents = itemAccess.get(node)?.liveViews() ?? [];
  for (let link = node.observers; link; link = link.nextObserver) dependents.push(link.observer);
  for (const { fields } of branchesOf(livePaths.get(node))) {
    for (const field of fields?.keys() ?? []) dependents.push(field);
  }
  return dependents;
}
