import { Flag, type GraphNode, type Link } from '../protocol';
import { runtime } from './runtime';

/** The lists of observers that `mark` has yet to visit. It is reused, so a write allocates nothing. */
const pending: (Link | undefined)[] = [];

/**
 * Marks everything live downstream of a change as stale, and queues whatever has subscribers. It
 * runs no user code. Invariant: all that is downstream of a stale live node is marked already.
 */
export function mark(changed: GraphNode): void {
  runtime.clock++;
  if (changed.next !== changed) enqueue(changed);
  let visited = 0;
  let found = 0;
  for (let link = changed.observers; ; pending[visited++] = undefined) {
    for (; link !== undefined; link = link.nextObserver) {
      const { observer } = link;
      if (observer.flags & Flag.Stale) continue;
      observer.flags |= Flag.Stale;
      if (observer.next !== observer) enqueue(observer);
      if (observer.observers !== undefined) pending[found++] = observer.observers;
    }
    if (visited === found) return;
    link = pending[visited];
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
