import { storeError } from '../../runtime/graph/node';
import type { GraphNode } from '../../runtime/protocol';
import type { CollectionOptions } from './types';

/** A collection's rules for keys and order. Whatever breaks them throws before anything is written. */
export interface Keying<T, K> {
  compare: ((a: T, b: T) => number) | undefined;
  keyOf(item: T): K;
  /** The items by key, in the order that the collection gives them. */
  index(items: readonly T[]): Map<K, T>;
}

export function createKeying<T, K>(
  definition: GraphNode,
  { key, compare }: CollectionOptions<T, K>,
): Keying<T, K> {
  const keyOf = (item: T): K => {
    const found = item === undefined || item === null ? undefined : key(item);
    if (found !== undefined && found !== null) return found;
    throw storeError(definition, 'was given an item with no key. Give each item a key of its own.');
  };

  const index = (items: readonly T[]): Map<K, T> => {
    if (!Array.isArray(items as unknown)) {
      throw storeError(definition, 'is a collection. Give it an array of items.');
    }
    const keyed = new Map<K, T>();
    for (const item of items) {
      const itemKey = keyOf(item);
      if (keyed.has(itemKey)) {
        throw storeError(
          definition,
          `was given two items with the key ${formatKey(itemKey)}. Give each item a key of its own.`,
        );
      }
      keyed.set(itemKey, item);
    }
    // A sort would not find out that `compare` throws on a lone item.
    if (keyed.size === 1) compare?.(items[0]!, items[0]!);
    return compare ? new Map([...keyed].sort((a, b) => compare(a[1], b[1]))) : keyed;
  };

  return { compare, keyOf, index };
}

/** Quotes a string, since mixing up `1` and `"1"` is the usual mistake. */
export function formatKey(key: unknown): string {
  return typeof key === 'string' ? `"${key}"` : String(key);
}
