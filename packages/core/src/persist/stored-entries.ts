// A stored value is the store's own, as plain as it can be. Beside it are the replica's entries
// without their values, which are found again at their paths.

import { toKeyed } from '../data/keyed';
import { isKeyed } from '../data/overlay';
import { ABSENT, Editor, findIn, type Path } from '../data/path';
import { isObject, type Dictionary } from '../data/plain';
import { hashKey, isHashed, type Entry } from '../replica/entries';
import { firstOrder, type Order } from '../replica/order';
import { Rank } from '../replica/sources';
import { isSeen, isStamp, isWritten, type Seen, type Stamp } from '../replica/stamps';
import type { Part } from '../writes/parts';

export interface Stamps {
  /** That of the value as a whole. It is made when the key is found empty, and kept by each save. */
  base: Stamp;
  /** The writes that the text has in it. */
  seen: Seen;
  entries: StoredEntry[];
  /** Those of each collection's items, in their stored order. */
  positions: (number | undefined)[][];
}

type StoredEntry = [stamp: Stamp, replaces: boolean, path: Path, covers?: Seen | undefined];

/** Nothing if they are missing or damaged: the value opens without them. */
export function checkStamps(value: unknown): Stamps | undefined {
  const { base, seen, entries, positions } = Object(value) as Dictionary;
  const isEntry = ([stamp, , path, covers = []]: StoredEntry): boolean =>
    isStamp(stamp) && Array.isArray(path) && !path.some(isObject) && isSeen(covers);
  const isValid =
    isStamp(base) &&
    isSeen(seen) &&
    isTable(positions) &&
    isTable(entries) &&
    entries.every(isEntry);
  return isValid ? (value as Stamps) : undefined;
}

function isTable(value: unknown): value is never[] {
  return Array.isArray(value) && [...value].every(Array.isArray);
}

/** `data` is what is stored, in the form of the tree. What it lacks was left out by `pick`. */
export function toStoredEntries(entries: Entry[], data: unknown): StoredEntry[] {
  return entries.flatMap(({ path, stamp, value, replaces, covers }): StoredEntry[] => {
    if (covers) {
      const isStored = findIn(data, path) !== ABSENT;
      return isStored ? [[Rank.Loaded + stamp.slice(1), true, path, covers]] : [];
    }
    if (!isWritten(stamp)) return [];
    if (findIn(data, path) !== ABSENT) return value === ABSENT ? [] : [[stamp, replaces, path]];
    const parent = path.slice(0, -1);
    if (value !== ABSENT || !isKeyed(findIn(data, parent))) return [];
    return [[stamp, true, [...parent, hashKey(path.at(-1))]]];
  });
}

export function fromStoredEntries(entries: StoredEntry[], value: unknown): Entry[] {
  return entries
    .map(([stamp, replaces, path, covers]) => ({
      path,
      stamp,
      replaces,
      covers,
      value: findIn(value, path),
    }))
    .filter(({ path, value }) => value !== ABSENT || isHashed(path.at(-1)));
}

/** A store's value as the replica has it: each collection is its items and their positions, by key. */
export function toTreeForm(
  value: unknown,
  lists: readonly Part[],
  orderOf: (keys: unknown[], index: number) => Order,
): unknown {
  const editor = new Editor(value);
  lists.forEach(({ node, at }, index) => {
    const items = toKeyed(findIn(value, at), node.keyOf) as Map<unknown, unknown> | typeof ABSENT;
    if (items !== ABSENT) editor.set(at, { items, order: orderOf([...items.keys()], index) });
  });
  return editor.root;
}

/** A schema may have dropped items, and then the positions no longer say whose they are. */
export function storedOrder(keys: unknown[], positions: Stamps['positions'][number] = []): Order {
  if (positions.length !== keys.length) return firstOrder(keys);
  const order = new Map<unknown, number>();
  positions.forEach((position, index) => position == null || order.set(keys[index], position));
  return order;
}
