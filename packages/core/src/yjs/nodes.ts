// A node is a part of a value as the document lays it out: a Map for a Y.Map, an array for a
// Y.Array. Nodes never change and never reach a store, so an edit in place cannot touch them.
// docs/reference/yjs.md describes the layout, which every later release must open.

import { isMap } from '../data/kind';
import { decode, encode } from '../codec/codec';

export type Entries = ReadonlyMap<string, Node>;
export type Items = readonly Node[];

/** A value that is replaced whole, as the codec's text. */
export interface Encoded {
  readonly $codec: string;
}

/** Stands for a value that cannot be shared, and for content that no binding wrote. */
export interface Unshared {
  readonly $outside: 'store' | 'document';
}

export type Node = string | number | boolean | null | Encoded | Unshared | Entries | Items;
/** `undefined` where there is no value. */
export type MaybeNode = Node | undefined;

/** What entries stand for, unless it is a plain object. */
export const KIND = '$kind';
/** The keys of entries that have a kind, in order. Concurrent moves may repeat a key. */
export const ORDER = '$order';

export function isEntries(node: unknown): node is Entries {
  return isMap(node);
}

export function isItems(node: unknown): node is Items {
  return Array.isArray(node);
}

export function isEncoded(node: unknown): node is Encoded {
  return typeof (node as Encoded | undefined)?.$codec === 'string';
}

/** Whether a node stands for a value that stays on this page. */
export function isLocalOnly(node: unknown): boolean {
  return (node as Unshared | undefined)?.$outside === 'store';
}

/** Whether two nodes are containers of one kind, so that one can be edited into the other. */
export function areAlike(a: unknown, b: unknown): boolean {
  return isEntries(a) ? isEntries(b) && a.get(KIND) === b.get(KIND) : isItems(a) && isItems(b);
}

/** Yjs sends strings as UTF-8, which has no room for half a surrogate pair. */
export function isWellFormed(text: string): boolean {
  return !/\p{Surrogate}/u.test(text);
}

export function toText(value: unknown): string {
  return encode(value).replace(
    /\p{Surrogate}/gu,
    (half) => `\\u${half.charCodeAt(0).toString(16)}`,
  );
}

/** The name in a Y.Map of an object's key, a Map's key, a Set's member or an item's key. */
export function nameOf(key: unknown): string {
  // What the codec would write, without asking it for each item of a long collection.
  if (Number.isSafeInteger(key) && (key as number) > 0) return `$[${key}]`;
  if (typeof key !== 'string' || !isWellFormed(key)) return `$${toText(key)}`;
  return key.startsWith('$') ? `$${key}` : key;
}

export function keyNamed(name: string): unknown {
  if (!name.startsWith('$')) return name;
  return name[1] === '$' ? name.slice(1) : decode(name.slice(1));
}

/** The names that hold data, in the same order on every device if the entries have a kind. */
export function namesIn(entries: Entries): string[] {
  const names = [...entries.keys()].filter((name) => name !== KIND && name !== ORDER);
  const order = entries.get(ORDER);
  if (!isItems(order)) return names;
  const unplaced = new Set<Node>(names);
  const placed = order.filter((name) => unplaced.delete(name));
  return [...placed, ...[...unplaced].sort()] as string[];
}
