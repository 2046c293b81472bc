import { accessorOf, childOf, dataKeysOf, hasChild } from './containers';
import { commonKind, deepEqual } from './deep-equal';
import { kindOf } from './kind';
import { ABSENT, findIn, MAX_DEPTH, type Path } from './path';
import { same } from './plain';

/** `before` is `ABSENT` for a key that was added, and `after` for one that was removed. */
export interface Difference {
  path: Path;
  before: unknown;
  after: unknown;
}

/**
 * The paths at which two values differ in content. It looks into plain objects and into Maps with
 * primitive keys; an array, a Set or an instance is one value. A branch that the two share is not
 * visited, so after an immutable write the cost follows the change. If the writer has said which
 * path it wrote, nothing beside that path is visited either.
 */
export function diff(before: unknown, after: unknown, written: Path = []): Difference[] {
  const differences: Difference[] = [];
  const path: unknown[] = [];
  const visited = new Set<unknown>();

  const visit = (from: unknown, to: unknown, rest: Path): void => {
    if (same(from, to)) return;
    // A second visit is a cycle or a repeated reference, and either could multiply the paths.
    if (!areKeyed(from, to) || path.length >= MAX_DEPTH || visited.has(to)) {
      if (!deepEqual(from, to)) differences.push({ path: [...path], before: from, after: to });
      return;
    }
    visited.add(to);
    // A setter may have written any sibling, and an object's key `1` is spelt `'1'`.
    const key = kindOf(to) === 'object' && typeof rest[0] === 'number' ? `${rest[0]}` : rest[0];
    if (rest.length && typeof key !== 'symbol' && !accessorOf(to, key)) {
      visitChild(key, findIn(from, [key]), findIn(to, [key]), rest.slice(1));
    } else forEachUnsharedChild(from as object, to as object, visitChild);
  };
  const visitChild = (key: unknown, from: unknown, to: unknown, rest: Path = []): void => {
    path.push(key);
    visit(from, to, rest);
    path.pop();
  };

  visit(before, after, written);
  return differences;
}

/** Visits each key whose child is not the same in two keyed values. A missing child is `ABSENT`. */
export function forEachUnsharedChild(
  before: object,
  after: object,
  visit: (key: unknown, oldChild: unknown, newChild: unknown) => void,
): void {
  for (const key of dataKeysOf(before)) {
    if (!hasChild(after, key)) visit(key, childOf(before, key), ABSENT);
  }
  for (const key of dataKeysOf(after)) {
    const oldChild = hasChild(before, key) ? childOf(before, key) : ABSENT;
    const newChild = childOf(after, key);
    if (!same(oldChild, newChild)) visit(key, oldChild, newChild);
  }
}

/** Whether two values can be compared, and merged, key by key. */
export function areKeyed(a: unknown, b: unknown): boolean {
  const kind = commonKind(a, b);
  return kind === 'object' || (kind === 'map' && hasPrimitiveKeys(a) && hasPrimitiveKeys(b));
}

function hasPrimitiveKeys(map: unknown): boolean {
  for (const key of (map as Map<unknown, unknown>).keys()) if (Object(key) === key) return false;
  return true;
}
