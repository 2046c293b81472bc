import type { Readable, Writable } from '../../runtime/store/types';

export interface CollectionOptions<T, K> {
  /** An item's key, which no other item may have. */
  key: (item: T) => K;
  /** Keeps the items sorted, as by `Array.prototype.sort`. It must depend on the two items alone. */
  compare?: (a: T, b: T) => number;
  /** Names the store in errors and in the logger. */
  name?: string;
}

export interface Collection<T, K> extends Writable<readonly T[]> {
  /**
   * The store of one item, which reads `undefined` while the item is absent. Writing an item adds or
   * replaces it, writing `undefined` removes it, and writing an item with another key throws.
   */
  item(key: K): Writable<T | undefined>;
  /** The keys, in order. It changes only with membership or order. */
  readonly keys: Readable<readonly K[]>;
  readonly size: Readable<number>;
  /** Replaces the item that has the same key, or else adds this one: last, or where it sorts. */
  put(item: T): void;
  /** Removes the item with this key, if there is one. */
  remove(key: K): void;
}
