import { Flag, type GraphNode } from '../protocol';
import { accept, isChange } from './accept';
import { flush } from './flush';
import { enqueue, mark } from './mark';
import { storeError } from './node';
import { runtime } from './runtime';

const LOOP_LIMIT = 1000;

/** Writes a store's node, past any interceptor. */
export function commit<T>(node: GraphNode<T>, next: T): void {
  node.onWrite?.([], node.value, next);
  if (!isChange(node, next, true)) return;
  refuseEndlessLoop(node);
  runtime.journal?.record(node);
  const previous = node.value;
  if (node.equals && runtime.depth) {
    // Readers compare by identity, so a value that came back must be the very one that left.
    if (node.before && node.equals(node.before[0], next)) next = node.before[0];
    node.before ??= [previous];
    enqueue(node);
  }
  accept(node, next);
  node.flags |= Flag.Written;
  node.onChange?.(previous);
  mark(node);
  if (!runtime.depth && runtime.firstQueued) flush();
}

/**
 * Refusing the write, not the notification, lets the queue drain with everybody on the last value.
 * In a flush of many rounds each store has its own allowance, so a long cascade goes on.
 */
export function refuseEndlessLoop(node: GraphNode): void {
  if (runtime.round < LOOP_LIMIT) return;
  const writes = (runtime.suspects ??= new Map()).get(node) ?? 0;
  if (writes >= LOOP_LIMIT) {
    throw storeError(node, 'is written in an endless loop. Make the write conditional.');
  }
  runtime.suspects.set(node, writes + 1);
}

export function wasWritten(node: GraphNode): boolean {
  return !!(node.flags & Flag.Written);
}

export function forgetWrites(node: GraphNode): void {
  node.flags &= ~Flag.Written;
}
