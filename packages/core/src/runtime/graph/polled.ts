// A polled node is a computed node whose input the graph cannot see: one path of a value, one item
// of a collection, another library's store. While it is live its owner wakes it, having learnt of
// it through `start`. While it is not, it is computed again whenever the clock has moved.

import { Flag, type GraphNode, type NodeOptions } from '../protocol';
import { mark } from './mark';
import { createNode } from './node';
import { runtime } from './runtime';

export function createPolledNode<T>(
  compute: (node: GraphNode<T>) => T,
  start: (node: GraphNode<T>) => () => void,
  options?: NodeOptions<T>,
): GraphNode<T> {
  const poll = (): T => {
    // Not the node made below, when a scope has its own.
    const running = runtime.observer as GraphNode<T>;
    running.flags |= Flag.Dirty;
    return compute(running);
  };
  const node = createNode(undefined as T, poll, options);
  node.start = start;
  return node;
}

/** Tells a live polled node that its input may have changed. Call inside a batch. */
export function wake(node: GraphNode): void {
  node.flags |= Flag.Stale;
  mark(node);
}

/** For an input that changes without moving the clock: the next read from outside moves it. */
export function distrustClock(): void {
  runtime.polled = true;
}
