import type { Path } from '../data/path';
import type { GraphNode } from '../graph/node';
import { resolve } from '../graph/runtime';

/** What a handle's own node says about the value that it holds. Part of the wire format. */
export interface ShapedNode<T = unknown> extends GraphNode<T> {
  /** On a view (a field, an item, a combined store): the handles' nodes where its writes land. */
  parents?: readonly ShapedNode[];
  /** On a view: its value, if each parent had the value that `valueOf` gives. */
  project?(valueOf: (parent: ShapedNode) => unknown): T;
  /** On a writable view: where its parents hold each part of its value. */
  sites?(): Site[];
  /** On a view: the values that its parents, now as `valueOf` gives, need for it to hold `value`. */
  embed?(value: T, valueOf: (parent: ShapedNode) => unknown): [ShapedNode, unknown][];
  /** On a collection: an item's key. */
  keyOf?(item: unknown): unknown;
  /** On a collection that keeps itself sorted. */
  sorted?: boolean;
  /** On a store or a collection that has a deep view: `value`, with data in place of each view. */
  toData?<Value>(value: Value, previous: unknown): Value;
  /** On a scope's node that was given a seed: a copy of it that no edit in place can reach. */
  seed?: [T];
}

/** What a view has at the path `at`, `holder` has at `path`. A collection's paths begin with a key. */
export interface Site {
  holder: ShapedNode;
  path: Path;
  at: Path;
}

/** The stores and collections that hold a node's value: itself, unless it is a view. */
export function rootsOf(node: ShapedNode): ShapedNode[] {
  return node.parents ? [...new Set(node.parents.flatMap(rootsOf))] : [node];
}

/** The value that a handle's node began with, in the current scope. */
export function initialValueOf<T>(node: ShapedNode<T>): T {
  return node.project ? node.project(initialValueOf) : resolve(node).initial;
}

/** What the current scope's value began as, even if it has been edited in place. Not to be handed out. */
export function untouchedValueOf<T>(own: ShapedNode<T>): T {
  if (own.project) return own.project(untouchedValueOf);
  const { seed }: ShapedNode<T> = resolve(own);
  return seed ? seed[0] : own.initial;
}
