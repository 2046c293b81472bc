import { Flag, type GraphNode } from '../shared-format';
import { runtime } from './runtime';

/**
 * Marks everything live downstream of a change as stale, and queues whatever has subscribers. It
 * runs no user code. Invariant: all that is downstream of a stale live node is marked already.
 */
export function mark(changed: GraphNode): void {
  runtime.clock++;
  if (changed.next !== changed) enqueue(changed);
  // Breadth first, through a list of the marked nodes that have observers of their own.
  let first: GraphNode | undefined;
  let last: GraphNode | undefined;
  for (let node = changed; ;) {
    for (let link = node.observers; link !== undefined; link = link.nextObserver) {
      const { observer } = link;
      if (observer.flags & Flag.Stale) continue;
      observer.flags |= Flag.Stale;
      if (observer.next !== observer) enqueue(observer);
      if (observer.observers === undefined) continue;
      if (first === undefined) first = observer;
      else last!.nextMarked = observer;
      last = observer;
    }
    if (first === undefined) return;
    node = first;
    first = node.nextMarked;
    node.nextMarked = undefined;
  }
}

export function enqueue(node: GraphNode): void {
  if ((node.flags & (Flag.Invalidates | Flag.Invalidating)) === Flag.Invalidates) {
    node.flags |= Flag.Invalidating;
    runtime.invalidating.push(node);
  }
  if (node.flags & Flag.Queued) return;
  node.flags |= Flag.Queued;
  if (runtime.lastQueued === undefined) runtime.firstQueued = node;
  else runtime.lastQueued.nextQueued = node;
  runtime.lastQueued = node;
}
