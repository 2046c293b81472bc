import { copyIfPlain, isObject, same } from '../../data/plain';
import { Flag, type GraphNode } from '../protocol';
import { markEdited } from './edits-in-place';

/**
 * Whether `next` is a change for the node's readers. The same object is a change only when it may have been
 * edited in place, and the node has no `equals` to say otherwise.
 */
export function isChange<T>(node: GraphNode<T>, next: T, mayBeEdited: boolean): boolean {
  if (node.equals) return !!(node.flags & Flag.Empty) || !node.equals(node.value, next);
  return !same(node.given, next) || (mayBeEdited && isObject(next));
}

/** Makes `next`, which is a change, the node's value. */
export function accept<T>(node: GraphNode<T>, next: T, sourceEdited?: boolean): void {
  // Only an object, or a value that `equals` let through, can be a change and yet the same.
  const repeated =
    (isObject(next) || node.equals !== undefined) && (next === node.given || next === node.value);
  if (repeated || sourceEdited) markEdited(node);
  // Frameworks compare by identity, so an object that was edited in place needs a new one.
  node.value = repeated && !node.equals ? copyIfPlain(next) : next;
  node.given = next;
}
