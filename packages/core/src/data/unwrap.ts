import { shallowCopy } from './containers';
import { contentsOf, mapContents, refill, sameContents } from './contents';
import { kindOf } from './kind';
import { isObject, isOpaque, type Dictionary } from './plain';

/** A view of any copy of the library answers this key with its data. */
export const PLAIN: unique symbol = /* @__PURE__ */ Symbol.for('crosstore.plain');

/** The data behind a view. Anything else comes back as it is. */
export function plainOf(value: unknown): unknown {
  return (isObject(value) && !isOpaque(value) && (value as Dictionary)[PLAIN]) || value;
}

/**
 * `value` with data in place of each view within it, so that no view enters a store. What held a
 * view is copied, and the copy is added to `copies`.
 */
export function unwrap(value: unknown, copies: Set<unknown>): unknown {
  const results = new Map<unknown, unknown>();
  const visit = (item: unknown): unknown => {
    const plain = plainOf(item);
    if (!isObject(item) || plain !== item || ['leaf', 'date'].includes(kindOf(item))) return plain;
    if (results.has(item)) return results.get(item);
    results.set(item, item);
    const contents = contentsOf(item);
    const next = mapContents(contents, visit);
    if (sameContents(contents, next)) return item;
    const copy = refill(shallowCopy(item), next);
    results.set(item, copy);
    copies.add(copy);
    return copy;
  };
  return visit(value);
}
