import { Flag, type GraphNode } from './node';
import { runtime } from './runtime';

/**
 * Marks everything live downstream of a change as stale, and queues whatever has subscribers. It
 * runs no user code. Invariant: all that is downstream of a stale live node is marked already.
 */
export function mark(changed: GraphNode): void {
  runtime.clock++;
  let last = changed;
  for (let node: GraphNode | undefined = changed; node;) {
    if (node.next !== node) enqueue(node);
    for (let link = node.observers; link; link = link.nextObserver) {
      const { observer } = link;
      if (!(observer.flags & Flag.Stale)) {
        observer.flags |= Flag.Stale;
        last = last.nextMarked = observer;
      }
    }
    const next: GraphNode | undefined = node.nextMarked;
    node.nextMarked = undefined;
    node = next;
  }
}

export function enqueue(node: GraphNode): void {
  if (node.flags & Flag.Invalidates) runtime.invalidating.push(node);
  if (node.flags & Flag.Queued) return;
  node.flags |= Flag.Queued;
  if (runtime.lastQueued) runtime.lastQueued.nextQueued = node;
  else runtime.firstQueued = node;
  runtime.lastQueued = node;
}
