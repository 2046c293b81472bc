// Tombstones cannot be kept for ever. Writes from before a horizon are folded into a snapshot, which
// lists whose writes it has, so that one from a page that was out of touch still counts.

import { deepEqual } from '../data/deep-equal';
import { isKeyed } from '../data/overlay';
import { ABSENT, findIn, type Path } from '../data/path';
import { outermost } from '../data/path-trie';
import { entryAt, type Cell } from './cells';
import { byStamp, moveEntry, type Entry } from './entries';
import { Rank } from './sources';
import { authorOf, hasSeen, isWritten, timeOf, toSeen, writeStamp, type Seen } from './stamps';

/** A replica at one moment. */
export interface Contents {
  entries: Entry[];
  value: unknown;
}

const KEPT_WRITES = 32;
/** As after an import. So many stamps would slow every save and load. */
const BULK = 2048;
/** Messages and saves may overtake each other, so a recent write does not stand for earlier ones. */
const KEPT_MICROSECONDS = 10_000_000;

/** The writes that a new snapshot should cover, if there are enough. With `isUrgent`, all of them. */
export function coveredBy(entries: Entry[], seen: Seen, isUrgent?: boolean): Seen | undefined {
  const now = Date.now() * 1000;
  const times = entries.flatMap(({ stamp }) => (isWritten(stamp) ? timeOf(stamp) : []));
  times.sort((a, b) => b - a);
  // A time in the future shows only that the clock went back.
  const old = times.slice(KEPT_WRITES).filter((time) => Math.abs(now - time) > KEPT_MICROSECONDS);
  const horizon = isUrgent || times.length > BULK ? times[0] : old.length >= KEPT_WRITES && old[0];
  if (!horizon) return undefined;
  return toSeen([
    ...seen.map((stamp) => writeStamp(authorOf(stamp), Math.min(timeOf(stamp), horizon))),
    ...entries.flatMap(({ covers }) => covers ?? []),
  ]);
}

/** A covered write is kept aside while it is right, in case its snapshot loses to one that never saw it. */
export function currentWrites(earlier: Entry[], { entries, value }: Contents): Entry[] {
  const isCurrent = (entry: Entry): boolean =>
    isWritten(entry.stamp) &&
    entry.value !== ABSENT &&
    deepEqual(entry.value, findIn(value, entry.path));
  return [...new Set([...earlier, ...entries])].filter(isCurrent);
}

/** Those of a page's writes that a snapshot counts as its own only because it has forgotten the page, and all later ones. */
export function forgottenWrites(writes: Entry[], news: Entry[]): Entry[] {
  const forgotten = writes.filter(({ stamp }) =>
    news.some(
      ({ covers }) =>
        covers &&
        hasSeen(covers, stamp) &&
        !covers.some((last) => authorOf(last) === authorOf(stamp)),
    ),
  );
  const [first] = forgotten.sort(byStamp);
  return writes.filter(({ stamp }) => first && stamp >= first.stamp);
}

/**
 * The objects that only an initial or a server's value had, as with a random id, and that were
 * written into before a better value replaced that one. Nobody removed them.
 */
export function orphanedParents(root: Cell, before: Contents, after: Contents): Path[] {
  const starts = before.entries.filter(({ stamp }) => stamp < Rank.Loaded);
  const wasInStart = (path: Path): boolean =>
    starts.some((start) => moveEntry(start, path).some(({ value }) => isKeyed(value)));
  const parents = after.entries.flatMap(({ path, stamp, value }) => {
    if (!starts.length || !isWritten(stamp) || value === ABSENT) return [];
    const depth = path.findIndex((_, depth) => !isKeyed(findIn(after.value, path.slice(0, depth))));
    const parent = path.slice(0, depth);
    const isLost = depth >= 0 && isKeyed(findIn(before.value, parent)) && wasInStart(parent);
    return isLost && !isWritten(entryAt(root, parent)?.stamp ?? '') ? [parent] : [];
  });
  return outermost(parents);
}
