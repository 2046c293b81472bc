// A base and its change records make one stored value, before any migration or schema sees it.

import { ABSENT, findIn } from '../data/path';
import { entryOf, isHashed, type Entry } from '../replica/entries';
import { Rank } from '../replica/sources';
import { createAuthor, startStamp, startTimeOf, timeOf, type Stamp } from '../replica/stamps';
import type { Part } from '../writes/parts';
import { Detached } from './detached';
import type { Changes, Stored } from './envelope';
import { fromStoredEntries, toStoredEntries, toStoredPart, toTreeForm } from './stored-entries';
import type { StoredPart } from './stored-entries';

/** The parts of a store, with the keys of the items that `data` has in each collection. */
export function partsIn(
  data: unknown,
  parts: readonly Part[],
  stored?: StoredPart[],
): StoredPart[] {
  return parts.map(({ node, at }, index) => {
    const items = node.keyOf && findIn(data, at);
    if (!Array.isArray(items)) return { at };
    return {
      at,
      keys: items.map((item) => node.keyOf!(item)),
      positions: stored?.[index]?.positions ?? [],
    };
  });
}

/** `parts` are the store's, for a text that does not list its own. */
export function withChanges(stored: Stored, changes: Entry[], parts: readonly Part[]): Stored {
  if (!changes.length) return stored;
  const { data, stamps } = stored;
  const { base = startStamp(Rank.Loaded, createAuthor()), seen = [], records = [] } = stamps ?? {};
  const before = storedPartsOf(stored, parts);
  const tree = toTreeForm(data, before);
  const entries = [entryOf([], base, tree), ...fromStoredEntries(stamps?.entries ?? [], tree)];
  const joined = new Detached(data, entries, seen, before);
  if (!joined.take(changes).length) return stored;

  const after = before.map((part) => {
    const keys = joined.keys.get(part);
    return keys ? toStoredPart(part.at, keys, joined.positionsOf(part)) : part;
  });
  const { value } = joined;
  const isRemoval = ({ path }: Entry): boolean =>
    path.every((key) => typeof key === 'string' && !isHashed(key)) &&
    findIn(value, path) === ABSENT;
  return {
    ...stored,
    data: value,
    removed: [...stored.removed, ...changes.filter(isRemoval).map(({ path }) => path as string[])],
    stamps: {
      base,
      records,
      seen: joined.seen,
      entries: toStoredEntries(joined.entries, toTreeForm(value, after)),
      parts: after,
    },
  };
}

/** What a key stands for after the `clear()` with this id, or with no base at all. */
export function emptySince(
  cleared: Stamp | undefined,
  data: unknown,
  version: number,
  parts: readonly Part[],
): Stored {
  const base = startStamp(Rank.Loaded, createAuthor(), cleared ? timeOf(cleared) : undefined);
  return {
    version,
    data,
    removed: [],
    stamps: { base, seen: [], entries: [], records: [], parts: partsIn(data, parts) },
  };
}

/** A tab that had not yet heard of a `clear()` may have saved what that removed. */
export function predatesClear({ stamps, isBackup }: Stored, cleared: Stamp | undefined): boolean {
  return !!cleared && !!stamps && !isBackup && startTimeOf(stamps.base) < timeOf(cleared);
}

/** The writes in a base, as a record would hold them. */
export function changesOf(stored: Stored, parts: readonly Part[]): Changes {
  const { version, data, stamps } = stored;
  const entries = fromStoredEntries(
    stamps!.entries,
    toTreeForm(data, storedPartsOf(stored, parts)),
  );
  return { version, entries, since: startTimeOf(stamps!.base) };
}

function storedPartsOf({ data, stamps }: Stored, parts: readonly Part[]): StoredPart[] {
  const hasKeys = stamps?.parts.every(({ keys, positions }) => keys || !positions);
  return hasKeys ? stamps!.parts : partsIn(data, parts, stamps?.parts);
}
