import { accessorOf, childOf, putChild, removeChild, shallowCopy } from '../data/containers';
import { deepEqual } from '../data/deep-equal';
import { isObject, same } from '../data/plain';
import { shallowEqual } from '../data/shallow-equal';
import { originalOf } from '../data/original';
import { decode } from '../codec/codec';
import { matchItems } from './match';
import {
  areAlike,
  isEncoded,
  isEntries,
  isItems,
  isLocalOnly,
  keyNamed,
  KIND,
  namesIn,
} from './nodes';
import type { Entries, Items, MaybeNode } from './nodes';
import type { Conversion } from './to-node';

/**
 * The store's value for a node. `snapshot` is of its present value, and `shown` is the node of that.
 * The store's objects are reused where they are equal, and what cannot be shared stays.
 */
export function toValue(
  node: MaybeNode,
  shown: MaybeNode,
  snapshot: unknown,
  conversion: Conversion,
): unknown {
  const current = originalOf(snapshot);
  if (isLocalOnly(shown)) return current;
  if (!isObject(node)) return node;
  if (deepEqual(node, shown)) {
    // The next comparison can then go by identity.
    if (isObject(snapshot)) conversion.cache.set(snapshot, node);
    return current;
  }
  if (isEncoded(node)) return decode(node.$codec);

  const itemsOf = (items: Items): unknown => {
    const old = isItems(shown) ? shown : [];
    const values = matchItems(old, items, true).map((from, at) =>
      toValue(items[at], old[from!], childOf(snapshot, from), conversion),
    );
    return shallowEqual(values, current) ? current : values;
  };
  if (isItems(node)) return itemsOf(node);
  if (!isEntries(node)) throw unknownContent();

  const old = areAlike(node, shown) ? (shown as Entries) : undefined;
  const names = namesIn(node);
  const valueOf = (name: string): unknown =>
    toValue(node.get(name), old?.get(name), old && childOf(snapshot, keyNamed(name)), conversion);
  const kind = node.get(KIND);
  if (kind === 'collection') return itemsOf(names.map((name) => node.get(name)!));
  if (kind === 'map' || kind === 'set') {
    const keys = names.map(keyNamed);
    const value =
      kind === 'set' ? new Set(keys) : new Map(keys.map((key, at) => [key, valueOf(names[at]!)]));
    return old && shallowEqual(names, namesIn(old)) && shallowEqual(value, current)
      ? current
      : value;
  }
  if (kind !== undefined) throw unknownContent();

  // Made from the present object, which may have what the document lacks: getters and functions.
  const base = (old ? current : {}) as object;
  let result = base;
  for (const name of new Set([...names, ...(old?.keys() ?? [])])) {
    const key = keyNamed(name);
    if (same(node.get(name), old?.get(name)) || accessorOf(base, key)) continue;
    const value = valueOf(name);
    const isKept = node.has(name) || isLocalOnly(old!.get(name));
    if (isKept && old?.has(name) && same(value, childOf(base, key))) continue;
    if (result === base) result = shallowCopy(base);
    if (isKept) putChild(result, key, value);
    else removeChild(result, key);
  }
  return result;
}

function unknownContent(): Error {
  return new Error('it holds content that bindYjs did not write. Keep that under another name.');
}
