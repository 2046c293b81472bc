import { same } from '../../data/plain';
import { Flag, type GraphNode, type Subscription } from '../protocol';
import { guard } from './guard';
import { refresh } from './refresh';
import { inScope, report, runtime } from './runtime';

/** Undoes a `runtime.depth++`. The outermost one empties the queue. */
export function endBatch(): void {
  if (!--runtime.depth && runtime.firstQueued) flush();
}

/** Notifies until the queue is empty. Call outside any batch. */
export function flush(): void {
  runtime.depth++;
  try {
    // A round is what was queued when it began. Writes made during it fill the next one.
    for (let node; (node = runtime.firstQueued) !== undefined; runtime.round++) {
      runtime.firstQueued = runtime.lastQueued = undefined;
      while (node !== undefined) {
        while (runtime.invalidating.length) {
          const due = runtime.invalidating.pop()!;
          due.flags &= ~Flag.Invalidating;
          const length = runtime.invalidating.length;
          inScope(due.scope, invalidate, due);
          // A write made from here refills this list, so it counts as a round too.
          if (runtime.invalidating.length > length) runtime.round++;
        }
        const next: GraphNode | undefined = node.nextQueued;
        node.nextQueued = undefined;
        node.flags &= ~Flag.Queued;
        inScope(node.scope, guard?.keep(deliver) ?? deliver, node);
        node = next;
      }
    }
  } finally {
    runtime.depth = runtime.round = 0;
    runtime.suspects &&= undefined;
  }
}

function invalidate(node: GraphNode): void {
  if (node.next !== node) refresh(node);
  for (
    let entry = node.next as Subscription;
    entry !== (node as unknown);
    entry = entry.next as Subscription
  ) {
    if (entry.run && entry.invalidate && isDue(entry, node.value, node.failure)) {
      entry.seen = entry;
      try {
        entry.invalidate();
      } catch (error) {
        report(error, node);
      }
    }
  }
}

/** A failing node's last good value may be from the middle of a batch, so only an owed run gets it. */
function isDue(entry: Subscription, value: unknown, failure: GraphNode['failure']): boolean {
  return failure === undefined ? !same(entry.seen, value) : entry.seen === entry;
}

function deliver(node: GraphNode): void {
  node.before &&= undefined;
  if (node.next === node) return;
  if (node.flags & Flag.Stale) refresh(node);
  const { value, failure } = node;
  if (failure !== undefined && !failure.reported) {
    failure.reported = true;
    report(failure.error, node);
  }
  // Once a subscriber has queued the node again, `value` is outdated: the next round takes over.
  for (
    let entry = node.next as Subscription;
    entry !== (node as unknown) && !(node.flags & Flag.Queued);
    entry = entry.next as Subscription
  ) {
    const { run } = entry;
    if (run !== undefined && isDue(entry, value, failure)) {
      entry.seen = value;
      try {
        run(value);
      } catch (error) {
        report(error, node);
      }
    }
  }
}

/**
 * Runs `fn` and returns its result. Its writes apply at once, and subscribers hear of them once,
 * when the outermost batch ends. A batch is synchronous: it ends at the first `await`.
 *
 * @example
 * batch(() => {
 *   firstName.set('Ada');
 *   lastName.set('Lovelace');
 * });
 */
export function batch<T>(fn: () => T): T {
  runtime.depth++;
  try {
    return fn();
  } finally {
    endBatch();
  }
}
