import { resolve } from '../graph/runtime';
import type { ShapedNode } from '../store/views';
import { sitesOf } from './sites';

/** On the node of one scope. Part of the wire format. */
interface SyncedNode extends ShapedNode {
  /** How many syncs and bindings cover all of its value. While any does, `persist` follows no tab. */
  syncs?: number;
}

/** Says that peers keep a store in step, and the parts of a combined one. Call the result once. */
export function markSynced(own: ShapedNode): () => void {
  const parts = sitesOf(own).flatMap(({ holder, path }) => (path.length ? [] : [holder]));
  const covered: SyncedNode[] = [...new Set([own, ...parts])].map(resolve);
  for (const node of covered) node.syncs = (node.syncs ?? 0) + 1;
  return () => {
    for (const node of covered) node.syncs!--;
  };
}
