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

export type VisitChild = (key: unknown, before: unknown, after: unknown) => void;

/**
 * Walks two values side by side. A branch that they share is not visited, so after an immutable
 * write the cost follows the change. Each other pair goes to `enter`, which visits its children, if
 * `canEnter` agrees, and otherwise to `compareWhole`.
 */
export function walkPair(
  before: unknown,
  after: unknown,
  at: Path,
  canEnter: (before: unknown, after: unknown) => boolean,
  enter: (before: object, after: object, path: Path, visit: VisitChild) => void,
  compareWhole: (before: unknown, after: unknown, path: Path) => void,
): void {
  const visited = new Set<unknown>();
  const visit = (from: unknown, to: unknown, path: Path): void => {
    if (same(from, to)) return;
    // A second visit is a cycle or a repeated reference, and either could multiply the paths.
    if (!canEnter(from, to) || path.length >= MAX_DEPTH || visited.has(to)) {
      return compareWhole(from, to, path);
    }
    visited.add(to);
    enter(from as object, to as object, path, (key, from, to) => visit(from, to, [...path, key]));
  };
  visit(before, after, at);
}

/**
 * The paths at which two values differ in content. It looks into plain objects and into Maps with
 * primitive keys; an array, a Set or an instance is one value. If the writer has said which path it
 * wrote, nothing beside that path is visited.
 */
export function diff(before: unknown, after: unknown, written: Path = []): Difference[] {
  const differences: Difference[] = [];
  const enter = (from: object, to: object, path: Path, visit: VisitChild): void => {
    const step = written[path.length];
    // A setter may have written any sibling, and an object's key `1` is spelt `'1'`.
    const key = typeof step === 'number' && kindOf(to) === 'object' ? `${step}` : step;
    if (path.length < written.length && typeof key !== 'symbol' && !accessorOf(to, key)) {
      return visit(key, findIn(from, [key]), findIn(to, [key]));
    }
    written = [];
    forEachUnsharedChild(from, to, visit);
  };
  walkPair(before, after, [], areKeyed, enter, (before, after, path) => {
    if (!deepEqual(before, after)) differences.push({ path, before, after });
  });
  return differences;
}

/** Visits each key whose child is not the same in two keyed values. A missing child is `ABSENT`. */
export function forEachUnsharedChild(before: object, after: object, visit: VisitChild): void {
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
