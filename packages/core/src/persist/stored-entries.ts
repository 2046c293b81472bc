// A stored value is the store's own, as plain as it can be. Beside it are the replica's entries
// without their values, which are found again at their paths.

import { isKeyed } from '../data/overlay';
import { ABSENT, Editor, findIn, type Path } from '../data/path';
import { isObject, type Dictionary } from '../data/plain';
import { hashKey, isHashed, type Entry } from '../replica/entries';
import { isEntry, isList } from '../replica/entry-text';
import { firstOrder, firstPosition, type Order } from '../replica/order';
import { Rank } from '../replica/sources';
import { isSeen, isStamp, isWritten, type Seen, type Stamp } from '../replica/stamps';

export interface Stamps {
  /** That of the value as a whole. It is made when the key is found empty, and kept by each save. */
  base: Stamp;
  /** The writes that the text has in it. */
  seen: Seen;
  entries: StoredEntry[];
  /** The ids of the change records that the text has in it. */
  records: Stamp[];
  parts: StoredPart[];
}

export type StoredEntry = Omit<Entry, 'value'>;

/** A store in a combined store, or the whole. A collection has `positions`. */
export interface StoredPart {
  at: Path;
  /** In the items' stored order. Empty while no item has moved. */
  positions?: (number | null)[];
  /** So that change records can be applied before a migration, which may change how keys are found. */
  keys?: unknown[];
}

/** Nothing if they are missing or damaged: the value opens without them. */
export function checkStamps(value: object): Stamps | undefined {
  const { base, seen, entries, records, parts } = value as Dictionary;
  const isPart = (part: unknown): boolean => {
    const { at, positions = [], keys = [] } = part as StoredPart;
    return isObject(part) && [at, positions, keys].every(Array.isArray);
  };
  const isValid =
    isStamp(base) &&
    isSeen(seen) &&
    isSeen(records) &&
    isList(entries, isEntry) &&
    isList(parts, isPart);
  return isValid ? (value as Stamps) : undefined;
}

/** `data` is what is stored, in the form of the tree. What it lacks was left out by `pick`. */
export function toStoredEntries(entries: Entry[], data: unknown): StoredEntry[] {
  return entries.flatMap(({ path, stamp, value, replaces, covers, list }): StoredEntry[] => {
    const isStored = findIn(data, path) !== ABSENT;
    if (covers)
      return isStored ? [{ path, stamp: Rank.Loaded + stamp.slice(1), replaces, covers }] : [];
    if (!isWritten(stamp)) return [];
    if (isStored) return value === ABSENT ? [] : [{ path, stamp, replaces, ...(list && { list }) }];
    const parent = path.slice(0, -1);
    if (value !== ABSENT || !isKeyed(findIn(data, parent))) return [];
    return [{ path: [...parent, hashKey(path.at(-1))], stamp, replaces }];
  });
}

export function fromStoredEntries(entries: StoredEntry[], value: unknown): Entry[] {
  return entries
    .map((entry) => ({ ...entry, value: findIn(value, entry.path) }))
    .filter(({ path, value }) => value !== ABSENT || isHashed(path.at(-1)));
}

export function toStoredPart(at: Path, keys: unknown[], order: Order): StoredPart {
  const positions = keys.map((key) => order.get(key) ?? null);
  const hasMoved = positions.some((position, index) => position !== firstPosition(index));
  return { at, keys, positions: hasMoved ? positions : [] };
}

/** A value as the replica has it: each collection is its items and their positions, by key. */
export function toTreeForm(value: unknown, parts: StoredPart[]): unknown {
  const editor = new Editor(value);
  for (const { at, keys, positions } of parts) {
    if (!keys) continue;
    const items = findIn(value, at) as unknown[];
    const byKey = new Map(keys.map((key, index) => [key, items[index]]));
    editor.set(at, { items: byKey, order: storedOrder(keys, positions) });
  }
  return editor.root;
}

/** A schema may have dropped items, and then the positions no longer say whose they are. */
function storedOrder(keys: unknown[], positions: StoredPart['positions'] = []): Order {
  if (positions.length !== keys.length) return firstOrder(keys);
  const order = new Map<unknown, number>();
  positions.forEach((position, index) => position === null || order.set(keys[index], position));
  return order;
}
