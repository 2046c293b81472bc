import type { GraphNode } from '../protocol';

/** Every node that the last run of `node` depended on, directly or not. */
export function upstreamOf(node: GraphNode): Set<GraphNode> {
  const found = new Set([node]);
  for (const reader of found) {
    for (let link = reader.sources; link; link = link.nextSource) found.add(link.source);
  }
  found.delete(node);
  return found;
}
