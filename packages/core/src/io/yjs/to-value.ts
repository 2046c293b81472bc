import {
  accessorOf,
  childOf,
  hasChild,
  putChild,
  removeChild,
  shallowCopy,
} from '../../data/containers';
import { isObject, same } from '../../data/plain';
import { shallowEqual } from '../../data/shallow-equal';
import { decode } from '../../external/codec/codec';
import { matchItems } from './match';
import {
  areAlike,
  isEncoded,
  isEntries,
  isItems,
  isLocal,
  keyNamed,
  KIND,
  namesIn,
  type Entries,
  type Items,
  type Node,
} from './nodes';
import type { Twins } from './twins';

/** The store's value for a node. `shown` is the node of its present value, whose objects are reused. */
export function toValue(node: Node, shown: Node | undefined, twins: Twins): unknown {
  if (!isObject(node)) return node;
  const known = twins.valueOf(node);
  if (isObject(known) && (node === shown || twins.nodeOf(known) === node)) return known;
  const value = convert(node, shown, twins);
  twins.pair(value, node);
  return value;
}

function convert(node: Node, shown: Node | undefined, twins: Twins): unknown {
  const current = twins.valueOf(shown);
  if (isEncoded(node)) {
    return isObject(current) && shallowEqual(node, shown) ? current : decode(node.$codec);
  }
  const before = isObject(current) && areAlike(node, shown) ? shown : undefined;
  if (isItems(node)) {
    const items = itemsOf(node, (before as Items | undefined) ?? [], twins);
    return before && shallowEqual(items, current) ? current : items;
  }
  if (!isEntries(node)) throw unknownContent();
  const old = before as Entries | undefined;
  if (!node.has(KIND)) return objectOf(node, old, old ? (current as object) : {}, twins);
  const value = orderedOf(node, old, twins);
  return old && haveSameSequence(value, current as Iterable<unknown>) ? current : value;
}

function itemsOf(items: Items, shown: Items, twins: Twins): unknown[] {
  return matchItems(shown, items, true).map((origin, index) =>
    toValue(items[index]!, origin === undefined ? undefined : shown[origin], twins),
  );
}

/** Made from `current`, which may have what the document lacks: getters and functions. */
function objectOf(
  entries: Entries,
  shown: Entries | undefined,
  current: object,
  twins: Twins,
): object {
  let result = current;
  const editable = (): object => (result === current ? (result = shallowCopy(current)) : result);
  for (const [name, child] of shown ?? []) {
    if (!entries.has(name) && !isLocal(child)) removeChild(editable(), keyNamed(name));
  }
  for (const name of namesIn(entries)) {
    const child = entries.get(name)!;
    const before = shown?.get(name);
    const key = keyNamed(name);
    if (same(child, before) || isLocal(child) || isLocal(before) || accessorOf(current, key))
      continue;
    const value = toValue(child, before, twins);
    if (!hasChild(current, key) || !same(value, childOf(current, key)))
      putChild(editable(), key, value);
  }
  return result;
}

function orderedOf(entries: Entries, shown: Entries | undefined, twins: Twins): Iterable<unknown> {
  const names = namesIn(entries);
  const valueAt = (name: string): unknown => toValue(entries.get(name)!, shown?.get(name), twins);
  switch (entries.get(KIND)) {
    case 'collection':
      return names.map(valueAt);
    case 'map':
      return new Map(names.map((name) => [keyNamed(name), valueAt(name)]));
    case 'set':
      return new Set(names.map(keyNamed));
    default:
      throw unknownContent();
  }
}

function haveSameSequence(a: Iterable<unknown>, b: Iterable<unknown>): boolean {
  const sequenceOf = (value: Iterable<unknown>): unknown[] =>
    value instanceof Map ? [...value].flat() : [...value];
  return shallowEqual(sequenceOf(a), sequenceOf(b));
}

function unknownContent(): Error {
  return new Error('it holds content that bindYjs did not write. Keep that under another name.');
}
