import { childOf, dataKeysOf, kindOf } from '../../data/containers';
import type { KeyOf } from '../../data/keyed';
import type { Path } from '../../data/path';
import { isObject } from '../../data/plain';
import { shallowEqual } from '../../data/shallow-equal';
import {
  isEntries,
  isItems,
  isLocal,
  isWellFormed,
  KIND,
  MAX_DEPTH,
  nameOf,
  ORDER,
  toText,
  type Entries,
  type Node,
} from './nodes';
import type { Twins } from './twins';

export interface Reading {
  twins: Twins;
  /** The key function of the collection at a path, if there is one. */
  keyOfAt(path: Path): KeyOf | undefined;
  onUnshareable(path: Path, error: unknown): void;
}

/**
 * The node of a store's value. It shares all that it can with `previous`, the node of the value
 * before, and looks into an object that both hold only if that `mayBeEdited` in place.
 */
export function toNode(
  root: unknown,
  previous: Node | undefined,
  mayBeEdited: boolean,
  { twins, keyOfAt, onUnshareable }: Reading,
): Node {
  const path: unknown[] = [];
  const ancestors = new Set<unknown>();

  const visit = (value: unknown, before: Node | undefined): Node => {
    if (isStoredAsItIs(value)) return value;
    const twin = twins.nodeOf(value);
    if (twin && twin === before && !mayBeEdited) return twin;
    if (ancestors.has(value)) return leaveOut('it contains itself. Use an id instead.', before);
    if (path.length >= MAX_DEPTH) {
      return leaveOut(`it is nested more than ${MAX_DEPTH} levels deep. Flatten it.`, before);
    }
    ancestors.add(value);
    const fresh = convert(value, before ?? twin);
    ancestors.delete(value);
    const node = [before, twin].find((known) => shallowEqual(known, fresh)) ?? fresh;
    twins.pair(value, node);
    return node;
  };

  const visitChild = (key: unknown, value: unknown, before: Node | undefined): Node => {
    path.push(key);
    const node = visit(value, before);
    path.pop();
    return node;
  };

  const leaveOut = (error: unknown, before: Node | undefined): Node => {
    if (!isLocal(before)) onUnshareable([...path], error);
    return { $outside: 'store' };
  };

  const convert = (value: unknown, before: Node | undefined): Node => {
    const kind = kindOf(value);
    const old = isEntries(before) ? before : undefined;
    if (kind === 'object') {
      const keys = dataKeysOf(value as object);
      return entriesOf(
        keys.map((key) => [key, childOf(value, key)]),
        old,
      );
    }
    if (Array.isArray(value)) {
      const keyOf = keyOfAt(path);
      if (!keyOf) return itemsOf(value, before);
      return orderedOf(
        'collection',
        value.map((item) => [keyOf(item), item]),
        old,
      );
    }
    if (mergesByKey(value)) {
      const pairs = value instanceof Map ? [...value] : [...value].map((key): Pair => [key, true]);
      return orderedOf(kind, pairs, old);
    }
    try {
      return { $codec: toText(value) };
    } catch (error) {
      return leaveOut(error, before);
    }
  };

  const entriesOf = (pairs: Pair[], before: Entries | undefined): Map<string, Node> => {
    const entries = new Map<string, Node>();
    for (const [key, child] of pairs) {
      const name = nameOf(key);
      entries.set(name, visitChild(key, child, before?.get(name)));
    }
    return entries;
  };

  // A list cannot leave a gap, so it stays on this page with an item that has to.
  const orderedOf = (kind: string, pairs: Pair[], before: Entries | undefined): Node => {
    const entries = entriesOf(pairs, before);
    const order = [...entries.keys()];
    const oldOrder = before?.get(ORDER);
    return (
      [...entries.values()].find(isLocal) ??
      entries.set(KIND, kind).set(ORDER, shallowEqual(oldOrder, order) ? oldOrder! : order)
    );
  };

  const itemsOf = (values: unknown[], before: Node | undefined): Node => {
    const old = isItems(before) ? before : [];
    const held = new Set<Node | undefined>(old);
    const stillHeld = new Set(values.map((value) => twins.nodeOf(value)));
    const items = Array.from(values, (value, index) => {
      const twin = twins.nodeOf(value);
      // A new object may be the next version of the one whose place it took.
      const replaced = stillHeld.has(old[index]) ? undefined : old[index];
      return visitChild(index, value, held.has(twin) ? twin : replaced);
    });
    return items.find(isLocal) ?? items;
  };

  return visit(root, previous);
}

type Pair = [key: unknown, value: unknown];

function isStoredAsItIs(value: unknown): value is string | number | boolean | null {
  if (typeof value === 'string') return isWellFormed(value);
  return value === null || typeof value === 'number' || typeof value === 'boolean';
}

/** A Map or a Set, not of a subclass, whose keys mean the same on every device. */
function mergesByKey(value: unknown): value is Map<unknown, unknown> | Set<unknown> {
  const prototype = isObject(value) && Object.getPrototypeOf(value);
  if (prototype !== Map.prototype && prototype !== Set.prototype) return false;
  const keys = [...(value as Set<unknown>).keys()];
  return keys.every((key) => Object(key) !== key && typeof key !== 'symbol');
}
