import { align } from '../../data/align';
import { dataKeysOf } from '../../data/containers';
import { deepEqual } from '../../data/deep-equal';
import { areKeyed, forEachUnsharedChild } from '../../data/diff';
import { toKeyed, type KeyOf } from '../../data/keyed';
import { ABSENT, MAX_DEPTH, startsWith, type Path } from '../../data/path';
import type { List } from '../../writes/lists';
import type { Edit, Identity, Placement } from './edits';

/** A wider container, and each one above it, would cost a step too much to remember. */
const MAX_REMEMBERED_WIDTH = 32;

/**
 * What turns one snapshot into another, in order. Only the parts that changed are held.
 * A foreign value arrives as content alone, where items that changed places look edited. So if it
 * changes several items of an array, each counts as replaced.
 */
export function editsBetween(
  before: unknown,
  after: unknown,
  lists: readonly List[],
  originalOf: (copy: unknown) => unknown,
  isForeign: boolean,
): Edit[] {
  const edits: Edit[] = [];
  let moves: Edit[] = [];
  const visited = new Set<unknown>();
  let wideContainers = 0;

  const compare = (from: unknown, to: unknown, path: Path): void => {
    const areArrays = Array.isArray(from) && Array.isArray(to);
    const list = areArrays && lists.find(({ at }) => startsWith(at, path) && startsWith(path, at));
    if (list) return compareItems(from, to, path, list.keyOf);
    if (!(areArrays || areKeyed(from, to)) || visited.has(to) || path.length >= MAX_DEPTH) {
      if (!deepEqual(from, to)) edits.push({ kind: 'assign', path, before: from, after: to });
      return;
    }
    visited.add(to);

    const wideBefore = wideContainers;
    if (Math.max(widthOf(from), widthOf(to)) > MAX_REMEMBERED_WIDTH) wideContainers++;
    const opening: Identity = { kind: 'identity', path, before: undefined, after: undefined };
    const firstEdit = edits.push(opening);
    if (areArrays) compareArrays(from, to, path);
    else compareChildren(from, to, path);
    if (edits.length === firstEdit) {
      edits.pop();
      wideContainers = wideBefore;
    } else if (wideContainers === wideBefore) {
      opening.before = originalOf(from);
      edits.push({ kind: 'identity', path, before: undefined, after: originalOf(to) });
    }
  };

  const compareChildren = (from: unknown, to: unknown, path: Path): void => {
    const [oldPositionOf, positionOf] = [positionFinder(from), positionFinder(to)];
    forEachUnsharedChild(from as object, to as object, (key, before, after) => {
      if (before !== ABSENT && after !== ABSENT) return compare(before, after, [...path, key]);
      const position = before === ABSENT ? positionOf(key) : oldPositionOf(key);
      edits.push({ kind: 'assign', path: [...path, key], before, after, position });
    });
  };

  const compareItems = (from: unknown, to: unknown, path: Path, keyOf: KeyOf): void => {
    const oldItems = toKeyed(from, keyOf) as Keyed;
    const items = toKeyed(to, keyOf) as Keyed;
    compareChildren(oldItems, items, path);
    moves = moves.concat(placements(oldItems, items, path));
    // A collection builds its own array, so there is no object around it to put back.
    wideContainers++;
  };

  // Front to back, so that each index counts in the array as the edits before it left it.
  const compareArrays = (from: unknown[], to: unknown[], path: Path): void => {
    let oldIndex = 0;
    let index = 0;
    const replaced: Edit[] = [];
    const compareUpTo = (end: number): void => {
      for (; index < end; index++, oldIndex++) {
        const [before, after] = [from[oldIndex], to[index]];
        if (Object.is(before, after)) continue;
        const itemPath = [...path, index];
        compare(before, after, itemPath);
        if (isForeign && !deepEqual(before, after)) {
          replaced.push({ kind: 'assign', path: itemPath, before, after });
        }
      }
    };
    for (const gap of align(Array.from(from, originalOf), Array.from(to, originalOf))) {
      // As many in as out: most likely each is an edited copy of the item that was there.
      if (gap.removed === gap.inserted) continue;
      compareUpTo(gap.to);
      edits.push({
        kind: 'splice',
        path,
        index,
        before: from.slice(oldIndex, (oldIndex += gap.removed)),
        after: to.slice(index, (index += gap.inserted)),
      });
    }
    compareUpTo(to.length);
    if (replaced.length > 1) for (const edit of replaced) edits.push(edit);
  };

  if (!Object.is(before, after)) compare(before, after, []);
  return edits
    .filter((edit) => edit.kind !== 'identity' || edit.before || edit.after)
    .concat(moves);
}

function positionFinder(container: unknown): (key: unknown) => number | undefined {
  let positions: Map<unknown, number> | undefined;
  return (key) =>
    (positions ??= new Map(dataKeysOf(container as object).map((one, at) => [one, at]))).get(key);
}

function widthOf(container: unknown): number {
  if (container instanceof Map) return container.size;
  return (Array.isArray(container) ? container : Object.keys(container as object)).length;
}

type Keyed = Map<unknown, unknown>;

function placements(from: Keyed, to: Keyed, list: Path): Placement[] {
  const oldKeys = [...from.keys()];
  const keys = [...to.keys()];
  const byKey = new Map<unknown, Placement>();
  const placementOf = (key: unknown): Placement => {
    if (!byKey.has(key)) {
      byKey.set(key, { kind: 'place', path: [...list, key], before: undefined, after: undefined });
    }
    return byKey.get(key)!;
  };
  for (const gap of align(oldKeys, keys)) {
    for (let at = gap.from; at < gap.from + gap.removed; at++) placementOf(oldKeys[at]).before = at;
    for (let at = gap.to; at < gap.to + gap.inserted; at++) placementOf(keys[at]).after = at;
  }
  return [...byKey.values()];
}
