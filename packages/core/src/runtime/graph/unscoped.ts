import type { GraphNode } from '../protocol';
import { createPolledNode, wake } from './polled';
import { runtime } from './runtime';

/** A value that is the same in every scope. */
export interface Unscoped<T> {
  /** A polled node that yields the value. */
  node: GraphNode<T>;
  /** That node in each scope where it is live. Weak, so that a request's scope can be collected. */
  live: Set<WeakRef<GraphNode>>;
}

const SWEEP_EVERY = 256;

/** Lets stores in every scope depend on one value that is kept outside the graph. */
export function createUnscoped<T>(get: () => T): Unscoped<T> {
  const live = new Set<WeakRef<GraphNode>>();
  const node = createPolledNode(get, (started) => {
    // A request that never unsubscribed leaves its reference behind.
    if (live.size % SWEEP_EVERY === 0) live.forEach((old) => old.deref() ?? live.delete(old));
    const reference = new WeakRef(started);
    live.add(reference);
    return () => live.delete(reference);
  });
  return { node, live };
}

/** Says that the value has changed. Call inside a batch. */
export function wakeEveryScope({ live }: Unscoped<unknown>): void {
  runtime.clock++;
  for (const reference of live) {
    const node = reference.deref();
    if (node) wake(node);
  }
}
