// What features may ask about the writes that a node has had.

import { Flag, type GraphNode } from '../shared-format';
import { markEdited } from './accept';
import { mark } from './mark';

/** Changes with each in-place edit that reaches the node's value, and is 0 before the first. */
export function lastEditOf(node: GraphNode): number {
  return node.editedAt;
}

/** Whether an in-place edit has reached the node's value after a tick. Read the node first. */
export function wasEditedSince(node: GraphNode, tick: number): boolean {
  // A computed node's own `editedAt` is when it noticed the edit, which may be much later.
  return (node.compute ? node.editSeen : node.editedAt) > tick;
}

/** Says that something inside a store's value was edited in place. Call inside a batch. */
export function announceEdit(node: GraphNode): void {
  markEdited(node);
  node.onChange?.(node.value);
  mark(node);
}

export function wasWritten(node: GraphNode): boolean {
  return !!(node.flags & Flag.Written);
}

export function forgetWrites(node: GraphNode): void {
  node.flags &= ~Flag.Written;
}
