import { align } from '../../data/align';
import { dataKeysOf } from '../../data/containers';
import { deepEqual } from '../../data/deep-equal';
import { areKeyed, forEachUnsharedChild } from '../../data/diff';
import { movesBetween } from '../../data/key-order';
import { isArray, kindOf } from '../../data/kind';
import { ABSENT, MAX_DEPTH, type Path } from '../../data/path';
import { originalOf } from '../../data/snapshot';
import type { Change } from '../../writes/changes';
import type { Edit, Identity } from './edits';

/** A step keeps no reference to a container with more entries than this, or to one above it. */
const MAX_REMEMBERED_WIDTH = 32;

/**
 * A change as edits, in order. They go into arrays too, and hold only the parts that changed.
 * An external value has lost its items' identity, so items that moved look edited. So if it
 * changes several items of an array, each counts as replaced.
 */
export function editsOf({ records, orders }: Change, isExternal: boolean): Edit[] {
  const edits: Edit[] = [];
  const visited = new Set<unknown>();
  let wideContainers = 0;

  const compare = (from: unknown, to: unknown, path: Path): void => {
    const areArrays = isArray(from) && isArray(to);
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
        if (isExternal && !deepEqual(before, after)) {
          replaced.push({ kind: 'assign', path: itemPath, before, after });
        }
      }
    };
    for (const gap of align(Array.from(from, originalOf), Array.from(to, originalOf))) {
      // As many added as removed: most likely each is an edited copy of the item that was there.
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

  for (const { path, before, after } of records) compare(before, after, path);
  for (const { at, before, after } of orders) {
    for (const { key, ...indexes } of movesBetween(before, after)) {
      edits.push({ kind: 'place', path: [...at, key], ...indexes });
    }
  }
  return edits.filter((edit) => edit.kind !== 'identity' || edit.before || edit.after);
}

function positionFinder(container: unknown): (key: unknown) => number | undefined {
  let positions: Map<unknown, number> | undefined;
  return (key) =>
    (positions ??= new Map(dataKeysOf(container as object).map((one, at) => [one, at]))).get(key);
}

function widthOf(container: unknown): number {
  if (kindOf(container) === 'map') return (container as Map<unknown, unknown>).size;
  return (Array.isArray(container) ? container : Object.keys(container as object)).length;
}
