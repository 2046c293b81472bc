import { dataKeysOf } from '../../data/containers';
import { deepEqual } from '../../data/deep-equal';
import { areKeyed, forEachUnsharedChild, walkPair, type VisitChild } from '../../data/diff';
import { movesBetween } from '../../data/key-order';
import { isArray, kindOf } from '../../data/kind';
import { ABSENT, type Path } from '../../data/path';
import { originalOf } from '../../data/original';
import { forEachUnsharedItem, splicesBetween } from '../../data/splices';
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
  let wideContainers = 0;

  const compareWhole = (before: unknown, after: unknown, path: Path): void => {
    if (!deepEqual(before, after)) edits.push({ kind: 'assign', path, before, after });
  };

  const enter = (from: object, to: object, path: Path, visit: VisitChild): void => {
    const wideBefore = wideContainers;
    if (Math.max(widthOf(from), widthOf(to)) > MAX_REMEMBERED_WIDTH) wideContainers++;
    const opening: Identity = { kind: 'identity', path, before: undefined, after: undefined };
    const firstEdit = edits.push(opening);
    if (isArray(to)) compareItems(from as unknown[], to, path, visit);
    else compareKeys(from, to, path, visit);
    if (edits.length === firstEdit) {
      edits.pop();
      wideContainers = wideBefore;
    } else if (wideContainers === wideBefore) {
      opening.before = originalOf(from);
      edits.push({ kind: 'identity', path, before: undefined, after: originalOf(to) });
    }
  };

  const compareKeys = (from: object, to: object, path: Path, visit: VisitChild): void => {
    const [oldPositionOf, positionOf] = [positionFinder(from), positionFinder(to)];
    forEachUnsharedChild(from, to, (key, before, after) => {
      if (before !== ABSENT && after !== ABSENT) return visit(key, before, after);
      const position = before === ABSENT ? positionOf(key) : oldPositionOf(key);
      edits.push({ kind: 'assign', path: [...path, key], before, after, position });
    });
  };

  const compareItems = (from: unknown[], to: unknown[], path: Path, visit: VisitChild): void => {
    const replaced: Edit[] = [];
    const visitItem: VisitChild = (index, before, after) => {
      const { length } = edits;
      visit(index, before, after);
      if (isExternal && edits.length > length) {
        replaced.push({ kind: 'assign', path: [...path, index], before, after });
      }
    };
    const gaps = splicesBetween(Array.from(from, originalOf), Array.from(to, originalOf));
    forEachUnsharedItem(from, to, gaps, visitItem, (index, before, after) =>
      edits.push({ kind: 'splice', path, index, before, after }),
    );
    if (replaced.length > 1) for (const edit of replaced) edits.push(edit);
  };

  for (const { path, before, after } of records) {
    walkPair(before, after, path, canEnter, enter, compareWhole);
  }
  for (const { at, before, after } of orders) {
    for (const { key, ...indexes } of movesBetween(before, after)) {
      edits.push({ kind: 'place', path: [...at, key], ...indexes });
    }
  }
  return edits.filter((edit) => edit.kind !== 'identity' || edit.before || edit.after);
}

function canEnter(before: unknown, after: unknown): boolean {
  return (isArray(before) && isArray(after)) || areKeyed(before, after);
}

function positionFinder(container: object): (key: unknown) => number | undefined {
  let positions: Map<unknown, number> | undefined;
  return (key) =>
    (positions ??= new Map(dataKeysOf(container).map((one, at) => [one, at]))).get(key);
}

function widthOf(container: object): number {
  if (kindOf(container) === 'map') return (container as Map<unknown, unknown>).size;
  return (Array.isArray(container) ? container : Object.keys(container)).length;
}
