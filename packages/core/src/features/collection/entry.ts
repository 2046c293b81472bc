import { copyIfPlain, isObject } from '../../data/plain';
import type { GraphNode } from '../../runtime/protocol';
import type { Writable } from '../../runtime/store/types';

/** An item's store while something subscribes to it. */
export interface LiveView<T> {
  node: GraphNode;
  handle: Writable<T | undefined>;
}

/** All that a collection knows about one key. It exists while there is an item or a live view. */
export interface Entry<T, K> {
  readonly key: K;
  /** `undefined` while absent. */
  item: T | undefined;
  /** What was written. After an in-place edit, `item` is a copy of it. */
  given: T | undefined;
  /** What the item's store yields: `item`, or a copy once the whole array was edited in place. */
  shown: T | undefined;
  /** The tick of the last in-place edit that may have reached the item. */
  editedAt: number;
  /** Orders the items that `compare` does not. */
  rank: number;
  /** Its place when the order was last worked out, or -1. */
  index: number;
  views: LiveView<T>[] | undefined;
}

export function createEntry<T, K>(key: K, item?: T, place: number = -1): Entry<T, K> {
  return {
    key,
    item,
    given: item,
    shown: item,
    editedAt: 0,
    rank: place,
    index: place,
    views: undefined,
  };
}

/** The copy is made on demand: an edit of the whole array cannot say which items it reached. */
export function shownBy<T>(entry: Entry<T, unknown>): T | undefined {
  return (entry.shown ??= copyIfPlain(entry.item));
}

/** Whether writing `item` means that it was edited in place. */
export function holds<T>(entry: Entry<T, unknown> | undefined, item: T | undefined): boolean {
  return (
    !!entry &&
    isObject(item) &&
    (item === entry.item || item === entry.given || item === entry.shown)
  );
}
