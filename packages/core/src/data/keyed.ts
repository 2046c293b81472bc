import { isMap } from './kind';

export type KeyOf = (item: unknown) => unknown;

/** A collection's items by key, in order: the form in which `diff` and paths count per item. */
export function toKeyed(items: unknown, keyOf: KeyOf | undefined): unknown {
  return keyOf && Array.isArray(items) ? new Map(items.map((item) => [keyOf(item), item])) : items;
}

/** The reverse of `toKeyed`. */
export function fromKeyed(keyed: unknown, keyOf: KeyOf | undefined): unknown {
  return keyOf && isMap(keyed) ? [...keyed.values()] : keyed;
}
