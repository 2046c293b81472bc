import {
  childOf,
  dataKeysOf,
  hasChild,
  isGetter,
  putChild,
  removeChild,
  shallowCopy,
} from '../data/containers';
import { hasFields } from '../data/kind';
import type { Path } from '../data/path';
import { isPlainObject } from '../data/plain';
import type { PersistOptions } from './options';

export interface Picking {
  /** Gives the part of a value that is saved. */
  pick: (value: unknown) => unknown;
  /** The saved keys, if they were listed. */
  keys?: readonly string[];
  /** It is the user's function, which must be called to tell whether a write matters. */
  isCustom?: boolean;
}

export function pickingOf<T>(option: PersistOptions<T>['pick']): Picking {
  if (!option) return { pick: (value) => value };
  if (typeof option === 'function') return { pick: option as Picking['pick'], isCustom: true };
  const pick = (value: unknown): unknown =>
    hasFields(value)
      ? Object.fromEntries(
          option.filter((key) => hasChild(value, key)).map((key) => [key, childOf(value, key)]),
        )
      : value;
  return { pick, keys: option };
}

/** Whether `pick` made `part` as an object of its own, which may lack keys of `whole`. */
function isProperPart(part: unknown, whole: unknown): boolean {
  return part !== whole && isPlainObject(part) && hasFields(whole);
}

/**
 * `whole`, with `after` in the place of its part `before`. A key of `source`, the value that `after`
 * was picked from, is never removed: `pick` may leave it out of one value and not of another.
 */
export function replacePart(
  whole: unknown,
  before: unknown,
  after: unknown,
  source?: unknown,
): unknown {
  const isPartial =
    isProperPart(before, whole) || (hasFields(before) && isProperPart(after, source));
  if (!isPartial || !isPlainObject(after)) return after;
  const copy = shallowCopy(whole as object);
  for (const key of dataKeysOf(before as object)) {
    if (!hasChild(after, key) && !hasChild(source, key)) removeChild(copy, key);
  }
  for (const key of Object.keys(after)) {
    if (isGetter(copy, key)) continue;
    const child = replacePart(
      childOf(whole, key),
      childOf(before, key),
      after[key],
      childOf(source, key),
    );
    putChild(copy, key, child);
  }
  return copy;
}

/** The paths that storage supplies when `next` replaces `current`. A missing key counts too. */
export function savedPaths({ pick, keys }: Picking, current: unknown, next: unknown): Path[] {
  if (keys) return hasFields(current) && hasFields(next) ? keys.map((key) => [key]) : [[]];
  const paths = [current, next].flatMap((value) => pathsOfPart(value, pick(value)));
  return [...new Map(paths.map((path) => [JSON.stringify(path), path])).values()];
}

/** An object with more picked paths than this counts as one path: the cost is quadratic in them. */
const MAX_PARTS = 100;

/** The paths at which `part` has all that `whole` has. */
function pathsOfPart(whole: unknown, part: unknown, path: Path = []): Path[] {
  if (!isProperPart(part, whole)) return [path];
  const paths = Object.keys(part as object).flatMap((key) =>
    pathsOfPart(childOf(whole, key), childOf(part, key), [...path, key]),
  );
  return paths.length > MAX_PARTS ? [path] : paths;
}
