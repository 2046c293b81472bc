// How a saved value and the store's defaults meet. Only plain objects are looked into.

import {
  childOf,
  hasChild,
  isGetter,
  putChild,
  removeChild,
  shallowCopy,
} from '../data/containers';
import { deepCopy } from '../data/deep-copy';
import { ABSENT, findIn } from '../data/path';
import { isPlainObject, same, type Dictionary } from '../data/plain';

/** Calls `merge` on each pair of plain objects, from the root down. It may change the first. */
function mergeObjects(
  root: unknown,
  rootDefaults: unknown,
  merge: (copy: Dictionary, defaults: Dictionary, path: string[]) => boolean,
): unknown {
  const ancestors = new Set<unknown>();
  const visit = (value: unknown, defaults: unknown, path: string[]): unknown => {
    if (!isPlainObject(value) || !isPlainObject(defaults) || ancestors.has(defaults)) return value;
    ancestors.add(defaults);
    const copy = shallowCopy(value, 'object');
    let changed = false;
    for (const key of Object.keys(defaults)) {
      if (isGetter(defaults, key) || isGetter(value, key)) continue;
      const child = childOf(value, key);
      const merged = visit(child, defaults[key], [...path, key]);
      if (same(merged, child)) continue;
      putChild(copy, key, merged);
      changed = true;
    }
    ancestors.delete(defaults);
    // An object that needs nothing is kept, and with it the references that point to it.
    return merge(copy, defaults, path) || changed ? copy : value;
  };
  return visit(root, rootDefaults, []);
}

/** `data` with the defaults' getters, and with each default key that it lacks and nobody removed. */
export function withDefaults(data: unknown, allDefaults: unknown, removed: string[][]): unknown {
  const removedIds = new Set(removed.map((path) => JSON.stringify(path)));
  return mergeObjects(data, allDefaults, (copy, defaults, path) => {
    const missing = Object.keys(defaults).filter((key) =>
      hasChild(copy, key)
        ? isGetter(defaults, key)
        : !removedIds.has(JSON.stringify([...path, key])),
    );
    for (const key of missing) {
      if (!isGetter(defaults, key)) putChild(copy, key, deepCopy(defaults[key]));
      else Object.defineProperty(copy, key, Object.getOwnPropertyDescriptor(defaults, key)!);
    }
    return missing.length > 0;
  });
}

/**
 * The reverse: `value` less the getters and methods that the defaults bring back, and the paths of
 * the default keys that both it and the `whole` that it was picked from lack. `removedEarlier` may
 * name keys that only other code has defaults for.
 */
export function withoutDefaults(
  value: unknown,
  allDefaults: unknown,
  removedEarlier: string[][],
  whole: unknown,
): { data: unknown; removed: string[][] } {
  const removed = new Map<string, string[]>();
  const remember = (path: string[]): void => {
    if (findIn(whole, path) === ABSENT) removed.set(JSON.stringify(path), path);
  };
  for (const path of removedEarlier) {
    const parent = findIn(value, path.slice(0, -1));
    if (isPlainObject(parent) && !hasChild(parent, path.at(-1))) remember(path);
  }

  const data = mergeObjects(value, allDefaults, (copy, defaults, path) => {
    let changed = false;
    for (const key of Object.keys(defaults)) {
      if (!hasChild(copy, key)) remember([...path, key]);
      else if (
        isGetter(defaults, key) ||
        (typeof defaults[key] === 'function' && copy[key] === defaults[key])
      ) {
        removeChild(copy, key);
        changed = true;
      }
    }
    return changed;
  });
  return { data, removed: [...removed.keys()].sort().map((id) => removed.get(id)!) };
}
