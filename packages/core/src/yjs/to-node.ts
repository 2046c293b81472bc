import { childOf, dataKeysOf } from '../data/containers';
import { kindOf } from '../data/kind';
import { ABSENT, MAX_DEPTH, type Path } from '../data/path';
import { shallowEqual } from '../data/shallow-equal';
import { originalOf } from '../data/original';
import type { Part } from '../writes/parts';
import {
  isLocalOnly,
  isWellFormed,
  KIND,
  nameOf,
  ORDER,
  toText,
  type Node,
  type MaybeNode,
} from './nodes';

export interface Conversion {
  parts: readonly Part[];
  /** By snapshot, which never changes. It spares converting and comparing what a write left alone. */
  cache: WeakMap<object, Node>;
  onUnshareable(path: Path, error: unknown): void;
}

/** The node of the snapshot at a path. For a `write`, it reports what newly cannot be shared. */
export function toNode(
  snapshot: unknown,
  at: Path,
  { parts, cache, onUnshareable }: Conversion,
  write?: { previous?: MaybeNode; inPlace?: boolean },
): MaybeNode {
  const ancestors = new Set<unknown>();

  const visit = (value: unknown, path: Path, previous: unknown): Node => {
    if (isStoredAsItIs(value)) return value;
    // A collection's Map follows its items, and so is never cached.
    if (parts.some(({ node, at }) => node.keyOf && shallowEqual(at, path))) {
      return entriesOf(value, path, previous, 'collection');
    }
    let node = cache.get(value as object);
    // What cannot be copied, such as a typed array, may have been edited since.
    const isCopy = originalOf(value) !== value;
    if (node && (isCopy || !write || (node === previous && !write.inPlace))) return node;
    if (ancestors.has(value))
      return keepLocal('it contains itself. Use an id instead.', path, previous);
    ancestors.add(value);
    node = convert(value, path, previous);
    ancestors.delete(value);
    if (Object(value) === value) cache.set(value as object, node);
    return node;
  };

  const keepLocal = (error: unknown, path: Path, previous: unknown): Node => {
    if (write && !isLocalOnly(previous)) onUnshareable(path, error);
    return { $outside: 'store' };
  };

  // A list cannot leave a gap, so it stays on this page with an item that has to.
  const convert = (value: unknown, path: Path, previous: unknown): Node => {
    if (path.length >= MAX_DEPTH) {
      return keepLocal(
        `it is nested more than ${MAX_DEPTH} levels deep. Flatten it.`,
        path,
        previous,
      );
    }
    const kind = kindOf(value);
    if (kind === 'object') return entriesOf(value, path, previous);
    if (kind === 'array') {
      const items = Array.from(value as unknown[], (item, index) =>
        visit(item, [...path, index], childOf(previous, index)),
      );
      return items.find(isLocalOnly) ?? items;
    }
    if ((kind === 'map' || kind === 'set') && mergesByKey(value as Set<unknown>)) {
      const entries = entriesOf(value, path, previous, kind);
      return [...entries.values()].find(isLocalOnly) ?? entries;
    }
    try {
      return { $codec: toText(value) };
    } catch (error) {
      return keepLocal(error, path, previous);
    }
  };

  const entriesOf = (
    value: unknown,
    path: Path,
    previous: unknown,
    kind?: string,
  ): Map<string, Node> => {
    const entries = new Map<string, Node>();
    for (const key of kind ? (value as Set<unknown>).keys() : dataKeysOf(value as object)) {
      const name = nameOf(key);
      const child = kind === 'set' || childOf(value, key);
      entries.set(name, visit(child, [...path, key], childOf(previous, name)));
    }
    const order = [...entries.keys()];
    return kind ? entries.set(KIND, kind).set(ORDER, order) : entries;
  };

  return snapshot === ABSENT ? undefined : visit(snapshot, at, write?.previous);
}

function isStoredAsItIs(value: unknown): value is string | number | boolean | null {
  if (typeof value === 'string') return isWellFormed(value);
  return value === null || typeof value === 'number' || typeof value === 'boolean';
}

/** Whether a Map or a Set, of any realm, is of no subclass, and its keys mean the same everywhere. */
function mergesByKey(value: Set<unknown>): boolean {
  if (!Object.hasOwn(Object.getPrototypeOf(value), Symbol.toStringTag)) return false;
  return [...value.keys()].every((key) => Object(key) !== key && typeof key !== 'symbol');
}
