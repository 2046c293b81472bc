// An array or a Set is one value, but each write of it carries its latest edits. Where two writes
// meet, the edits that the later one never saw are made again on top of it.

import { encode } from '../codec/codec';
import { hash } from '../codec/fingerprint';
import { align } from '../data/align';
import { commonKind, deepEqual } from '../data/deep-equal';
import { isSet } from '../data/kind';
import { findIn } from '../data/path';
import { isObject } from '../data/plain';
import { entryAt, join, type Cell } from './cells';
import { byStamp, hashKey, type Entry, type ListEdit, type ListHistory } from './entries';
import { authorOf, hasSeen, stampAbove, timeOf, toSeen, type Seen, type Stamp } from './stamps';

const MAX_ITEMS = 256;
const MAX_AUTHORS = 8;
/** Older edits have reached every open tab, so only the latest few are kept. */
const KEPT_MICROSECONDS = 10_000_000;
const KEPT_OLD_EDITS = 8;

/** The history of the list that `entry` writes, if it had `before` in its place. */
export function historyOf(root: Cell, entry: Entry, before: unknown): ListHistory | undefined {
  const { stamp, value } = entry;
  if (!areLists(before, value)) return undefined;
  const { seen = [], edits = [] } = rivalOf(root, entry)?.list ?? {};
  return historyWith(
    [...seen, stamp],
    [...edits, editOf(stamp, [...before], [...(value as List)])],
  );
}

/** Joins an entry from elsewhere. Returns whether it was new, and the merged list if it met one. */
export function joinMerging(
  root: Cell,
  entry: Entry,
  author: string,
): [boolean, Entry | undefined] {
  const rival = entry.list && rivalOf(root, entry);
  const isRival = rival?.list && areLists(rival.value, entry.value);
  return [join(root, entry), isRival ? merge([rival, entry].sort(byStamp), author) : undefined];
}

/**
 * For an entry from a page that had not heard of a reset to `defaults`, which voided the writes that are
 * `gone`. If its list has old items, returns one of the default items and those that the page has added.
 */
export function afterReset(entry: Entry, defaults: unknown, gone: Seen): Entry {
  if (!entry.list || !areLists(entry.value, entry.value)) return entry;
  const start = findIn(defaults, entry.path);
  const value = areLists(start, entry.value) ? start : [];
  const reset = { ...entry, value, list: { seen: gone, edits: [] } };
  const isRewritten = editsUnknownTo(reset, entry).some(([, removed]) => !removed);
  const items = !isRewritten && replay(entry, reset);
  if (!items || items.length >= [...entry.value].length) return entry;
  // Every page that mends it gives it the same stamp.
  const stamp = stampAbove(entry.stamp, authorOf(entry.stamp), timeOf(entry.stamp));
  return { ...entry, stamp, value: isSet(entry.value) ? new Set(items) : items };
}

type List = unknown[] | Set<unknown>;

function areLists(a: unknown, b: unknown): a is List {
  return /array|set/.test(commonKind(a, b));
}

function rivalOf(root: Cell, { path }: Entry): Entry | undefined {
  const found = entryAt(root, path);
  return found?.path.length === path.length ? found : undefined;
}

function idOf(item: unknown): string {
  try {
    return isObject(item) ? hash(encode(item)) : hashKey(item).slice(2);
  } catch {
    return '';
  }
}

/** One that replaces every item, or too many, is its stamp alone, and cannot be made again. */
function editOf(stamp: Stamp, before: unknown[], after: unknown[]): ListEdit {
  const { length } = before;
  // After an edit in place, no item is the same object as before.
  while (before.length && after.length && deepEqual(before.at(-1), after.at(-1))) {
    before.pop();
    after.pop();
  }
  let start = 0;
  while (start < before.length && start < after.length && deepEqual(before[start], after[start]))
    start++;
  const gaps = align(before.slice(start), after.slice(start));
  const gone = gaps.flatMap(({ from, removed }) =>
    before.slice(start + from, start + from + removed),
  );
  const come = gaps.flatMap(({ to, inserted }) => after.slice(start + to, start + to + inserted));
  if (gone.length + come.length > MAX_ITEMS) return [stamp];
  const added = come.map(idOf);
  const removed = gone.map(idOf).filter((id) => !takeOut(added, id));
  return length && removed.length === length && added.length ? [stamp] : [stamp, removed, added];
}

function historyWith(seen: Stamp[], edits: ListEdit[]): ListHistory {
  const latest = timeOf(edits.at(-1)![0]);
  let items = 0;
  const last = edits.findLastIndex(([stamp, removed, added], index) => {
    const isOld =
      latest - timeOf(stamp) > KEPT_MICROSECONDS && edits.length - index > KEPT_OLD_EDITS;
    return !removed || isOld || (items += removed.length + added!.length || 1) > MAX_ITEMS;
  });
  // One stamp stands for all that are dropped. After a merge, the last of them may not be the latest.
  const dropped = edits.slice(0, last + 1).map(([stamp]) => stamp);
  const kept: ListEdit[] = last < 0 ? edits : [[dropped.sort().at(-1)!], ...edits.slice(last + 1)];
  return { seen: toSeen(seen, MAX_AUTHORS), edits: kept };
}

function merge([earlier, later]: Entry[], author: string): Entry | undefined {
  const missing = editsUnknownTo(later!, earlier!);
  if (!missing.length) return undefined;
  // If only the later side's edits can be made again, they go on top of the earlier list.
  const isSwapped = missing.some(([, removed]) => !removed);
  const items = isSwapped ? replay(later!, earlier!, true) : replay(earlier!, later!);
  if (!items) return undefined;
  const seen = [...later!.list!.seen, ...earlier!.list!.seen];
  const edits = isSwapped
    ? [...earlier!.list!.edits, ...editsUnknownTo(earlier!, later!)]
    : [...later!.list!.edits, ...missing];
  return {
    ...later!,
    stamp: stampAbove(later!.stamp, author),
    value: isSet(later!.value) ? new Set(items) : items,
    list: historyWith(seen, edits),
  };
}

function editsUnknownTo(entry: Entry, other: Entry): ListEdit[] {
  return other.list!.edits.filter(([stamp]) => !hasSeen(entry.list!.seen, stamp));
}

/**
 * The items of `target`, after the edits of `source` that it lacks. One that replaces what `target`
 * has replaced too is left out, or with `isStrict` leaves no result.
 */
function replay(source: Entry, target: Entry, isStrict?: boolean): unknown[] | undefined {
  const [theirs, items] = [[...(source.value as List)], [...(target.value as List)]];
  const [theirIds, ids] = [theirs.map(idOf), items.map(idOf)];
  // The same change on both sides counts once.
  const concurrent = editsUnknownTo(source, target);
  const removedHere = concurrent.flatMap(([, removed = [], added]) =>
    added?.length ? [] : removed,
  );
  const addedHere = concurrent.flatMap(([, , added = []]) => added);
  const due: string[] = [];

  for (const [, removed, added] of editsUnknownTo(target, source)) {
    const isReplaced = (id: string): boolean =>
      ![ids, due, removedHere].some((list) => list.includes(id));
    if (!removed || (added!.length && removed.some(isReplaced))) {
      if (isStrict) return undefined;
      continue;
    }
    for (const id of removed) {
      const index = takeOut(due, id) || takeOut(removedHere, id) ? -1 : ids.indexOf(id);
      if (index >= 0) for (const list of [ids, items]) list.splice(index, 1);
    }
    due.push(...added!.filter((id) => !takeOut(addedHere, id)));
  }

  // From the back, so that each insertion leaves the earlier indexes as they are.
  for (const { from, to, inserted } of align(ids, theirIds).reverse()) {
    const isDue = (_: unknown, index: number): boolean => takeOut(due, theirIds[to + index]!);
    items.splice(from, 0, ...theirs.slice(to, to + inserted).filter(isDue));
  }
  return [
    ...items,
    ...due.flatMap((id) => theirs.filter((_, index) => index === theirIds.indexOf(id))),
  ];
}

/** Removes one occurrence, and says whether there was one. */
function takeOut(ids: string[], id: string): boolean {
  const index = ids.indexOf(id);
  if (index >= 0) ids.splice(index, 1);
  return index >= 0;
}
