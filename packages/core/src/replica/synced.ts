import { resolve } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { mappingsOf } from '../writes/path-mappings';

/** Says that peers keep a store in step, and the parts of a combined one. Call the result once. */
export function markSynced(own: GraphNode): () => void {
  const parts = mappingsOf(own).flatMap(({ holder, path }) => (path.length ? [] : [holder]));
  const covered: GraphNode[] = [...new Set([own, ...parts])].map(resolve);
  for (const node of covered) node.syncs = (node.syncs ?? 0) + 1;
  return () => {
    for (const node of covered) node.syncs!--;
  };
}
