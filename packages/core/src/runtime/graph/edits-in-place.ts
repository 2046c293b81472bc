// Svelte's `bind:` changes an object and then writes that same object, so identity cannot show what
// changed. Such a write stamps its node with a tick, `editedAt`. A computed node keeps the latest
// stamp among its sources in `editSeen`: a newer one makes it run again, and stamps its result too.

import { isObject } from '../../data/plain';
import type { GraphNode, Subscription } from '../protocol';
import { mark } from './mark';
import { runtime } from './runtime';

/** Whether writing `value` to a store would be an edit in place. With `equals`, that decides. */
export function isEditInPlace<T>(node: GraphNode<T>, value: T): boolean {
  const isHeld = value === node.given || value === node.value;
  return !node.compute && !node.equals && isObject(value) && isHeld;
}

/** Makes every reader of the node take it for changed, even if it holds the same object. */
export function markEdited(node: GraphNode): void {
  node.editedAt = ++runtime.ticks;
  for (let entry = node.next; entry !== node; entry = entry.next) {
    (entry as Subscription).seen = entry;
  }
}

/** Says that something inside a store's value was edited in place. Call inside a batch. */
export function announceEdit(node: GraphNode): void {
  markEdited(node);
  node.onChange?.(node.value);
  mark(node);
}

/** For a computed node while it runs: one of its inputs was edited in place at the tick `editedAt`. */
export function inheritEdit(node: GraphNode, editedAt: number): void {
  if (editedAt > node.editSeen) node.editSeen = editedAt;
}

/** Whether an in-place edit has reached the node's value after a tick. Read the node first. */
export function wasEditedSince(node: GraphNode, tick: number): boolean {
  // A computed node's own `editedAt` is when it noticed the edit, which may be much later.
  return (node.compute ? node.editSeen : node.editedAt) > tick;
}
