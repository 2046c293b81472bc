// An entry is one value at one path, with its stamp. It is all that storages and peers are given.

import { hash } from '../codec/fingerprint';
import { isKeyed } from '../data/overlay';
import { ABSENT, findIn, within, type Path } from '../data/path';
import { isWritten, type Seen, type Stamp } from './stamps';

export interface Entry {
  path: Path;
  stamp: Stamp;
  /** `ABSENT` makes it a tombstone. It is never changed. */
  value: unknown;
  /** It replaces all that is older. If not, it replaces lower ranks, and merges by key with its own. */
  replaces: boolean;
  /** Makes it a snapshot: its value has these writes in it, so they no longer count on their own. */
  covers?: Seen | undefined;
  /** On an array or a Set that took the place of another. */
  list?: ListHistory | undefined;
}

export interface ListHistory {
  /** The edits that the list has in it. */
  seen: Seen;
  /** The latest of them, oldest first. */
  edits: ListEdit[];
}

/** Items go by a hash of their content. */
export type ListEdit = [stamp: Stamp, removed?: string[], added?: string[]];

const HASH_MARK = '\0#';

/** A value that has no keys cannot merge, and so always replaces. */
export function entryOf(path: Path, stamp: Stamp, value: unknown, replaces?: boolean): Entry {
  return { path, stamp, value, replaces: replaces || !isKeyed(value) };
}

export function byStamp({ stamp: a }: Entry, { stamp: b }: Entry): number {
  return a < b ? -1 : +(a > b);
}

/** What an entry has at `from`, as an entry at `to`. None if it does not reach there. */
export function moveEntry(entry: Entry, from: Path, to: Path = from): Entry[] {
  return within(from, entry.path).flatMap((rest) => {
    const value = findIn(entry.value, from.slice(entry.path.length));
    const saysNothing = value === ABSENT && isWritten(entry.stamp) && !entry.replaces;
    return saysNothing ? [] : [{ ...entry, path: [...to, ...rest], value }];
  });
}

/** Storage keeps a tombstone under this, so that its text does not spell out a removed key. */
export function hashKey(key: unknown): string {
  return isHashed(key) ? key : HASH_MARK + hash(typeof key + String(key));
}

export function isHashed(key: unknown): key is string {
  return typeof key === 'string' && key.startsWith(HASH_MARK);
}
