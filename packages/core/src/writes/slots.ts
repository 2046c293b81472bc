// What the copies on a page share about the writes to a store, by its definition.

import type { Cause, GraphNode } from '../runtime/protocol';
import { nodeSlot } from '../runtime/slots';

export interface Write<T> extends Cause {
  value: T;
  previous: T;
}

/** Passes a write on, altered or not, now or later; or drops it by never calling `next`. */
export interface Stage<T> {
  run(write: Write<T>, next: (value: T) => void): void;
  /** On a collection: throws if `run` would refuse this item. It may then stand in for `run`. */
  checkItem?(item: unknown, isEdit: boolean): void;
}

/** Called just before a write that has passed every stage is applied. */
export type Watcher = (item?: ItemWrite) => void;

/**
 * A write to one item of a collection, after which the order is what a Map would have: the item
 * stays where it is, or is new and goes last. Any other write is told to watchers with no argument.
 */
export interface ItemWrite {
  key: unknown;
  /** `undefined` removes the item. */
  value: unknown;
  inPlace: boolean;
}

/** The lists are replaced, never changed, so a write can walk them. */
export interface Pipeline {
  stages: readonly Stage<unknown>[];
  /** The watchers of every scope. */
  watchers: readonly Watcher[];
  /** The watchers of one scope alone, by its node. */
  scopeWatchers: WeakMap<GraphNode, readonly Watcher[]>;
}

/** A collection's items in the current scope, for a writer that knows that no stage needs the array. */
export interface ItemAccess {
  get(key: unknown): unknown;
  /** Where a key's item is in the array, and the key at such a place. Neither builds the array. */
  indexOf(key: unknown): number;
  keyAt(index: number): unknown;
  /** `undefined` removes. False, with nothing written, if the item's place would depend on a tie. */
  put(key: unknown, item: unknown): boolean;
  /** Makes every reader take the items for edited in place. Call in a batch. */
  announceEdit(): void;
  /** What it keeps itself sorted by, if anything. */
  compare: ((a: never, b: never) => number) | undefined;
  /** The live nodes of its items, `keys` and `size`, which no link leads to. */
  liveViews(): GraphNode[];
  table(): ItemTable<unknown, unknown>;
}

/** What a query reads of a list. */
export interface ItemTable<T, K> {
  entries: ReadonlyMap<K, RankedItem<T, K>>;
  /** The tick of the last in-place edit of any item. */
  editedAt: number;
  /** The first query of a collection adds it. */
  log?: EditLog;
}

/** `item` is `undefined` while absent. Ranks differ, and order the items that `compare` does not. */
export interface RankedItem<T, K> {
  key: K;
  item: T | undefined;
  rank: number;
}

export interface EditLog {
  /** Yields a count that grows with each write. */
  node: GraphNode<number>;
  /** With no key, every item counts as written. Call inside a batch. */
  add(key: unknown): void;
  /** The keys written since `node` yielded `count`, if they are still known. */
  keysSince(count: number): Set<unknown> | undefined;
}

/** Gives `value`, with data in place of each deep view in it. */
export type ToData = <T>(value: T, previous: unknown) => T;

// A write to an item bypasses `write` and reads these two instead. A copy that looked under another
// version would skip the stages, so a new version of either takes a new protocol number.
export const pipelines: WeakMap<GraphNode, Pipeline> = /* @__PURE__ */ nodeSlot('pipelines@1');
export const unwrappers: WeakMap<GraphNode, ToData> = /* @__PURE__ */ nodeSlot('unwrappers@1');

export const itemAccess: WeakMap<GraphNode, ItemAccess> = /* @__PURE__ */ nodeSlot('item-access@1');

/** Of a collection or a combined store: the `set` that reaches its items through no code of the user's. */
export const directSetters: WeakMap<GraphNode, unknown> =
  /* @__PURE__ */ nodeSlot('direct-setters@1');

export function isSorted(definition: GraphNode): boolean {
  return !!itemAccess.get(definition)?.compare;
}
