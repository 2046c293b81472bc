// What features may ask about the writes that a node has had.

import { Flag, type GraphNode } from '../shared-format';
import { markEdited } from './accept';
import { mark } from './mark';

/** Changes with each in-place edit that reaches the node's value, and is 0 before the first. */
export function lastEditOf(node: GraphNode): number {
  return node.editedAt;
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
