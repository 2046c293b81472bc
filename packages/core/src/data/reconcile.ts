import { childOf, dataKeysOf, putChild, shallowCopy } from './containers';
import { commonKind, deepEqual } from './deep-equal';
import { MAX_DEPTH } from './path';
import { same } from './plain';

/**
 * The content of `next`, made of the branches of `previous` wherever those are equal, so that their
 * readers see no change. Array items are matched by position, and the order of keys and members
 * counts, since it shows. Neither argument is changed.
 */
export function reconcile<T>(previous: unknown, next: T): T {
  /** What each object of `next` became, so that a second reference to it gets the same. */
  const results = new Map<unknown, unknown>();

  const visit = (from: unknown, to: unknown, depth: number): unknown => {
    if (same(from, to)) return from;
    const kind = commonKind(from, to);
    if (results.has(to)) return deepEqual(from, to) ? from : results.get(to);
    if (kind === 'leaf' || (kind === 'array' && (to as []).length && !(from as []).length))
      return to;
    if (kind === 'set') {
      return deepEqual([...(from as Set<unknown>)], [...(to as Set<unknown>)]) ? from : to;
    }
    const hasKeys = kind === 'object' || kind === 'array' || kind === 'map';
    if (!hasKeys || depth >= MAX_DEPTH) return deepEqual(from, to) ? from : to;
    results.set(to, to);

    const keysOf = (value: unknown): unknown[] =>
      Array.isArray(value) ? [...value.keys()] : dataKeysOf(value as object);
    const keys = keysOf(to);
    const oldKeys = keysOf(from);
    let isEqual = keys.length === oldKeys.length;
    let result = to as object;
    keys.forEach((key, position) => {
      const oldChild = childOf(from, key);
      const newChild = childOf(to, key);
      const child = visit(oldChild, newChild, depth + 1);
      isEqual &&= same(key, oldKeys[position]) && same(child, oldChild);
      if (same(child, newChild)) return;
      if (result === to) result = shallowCopy(result, kind);
      putChild(result, key, child);
    });
    results.set(to, isEqual ? from : result);
    return results.get(to);
  };

  return visit(previous, next, 0) as T;
}
