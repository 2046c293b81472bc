import { childOf, hasChild } from '../../data/containers';
import { toKeyed, type KeyOf } from '../../data/keyed';
import type { Path } from '../../data/path';
import { shallowEqual } from '../../data/shallow-equal';
import type { GraphNode } from '../../runtime/shared-format';
import { firstOrder, inOrder, reorder, type Order } from './order';

/** Turns a store's value into the form that peers share, in which a collection merges by item. */
export interface Shape {
  /** Where the value has a collection, sorted. Peers that differ in this cannot read each other. */
  collections: string[][];
  /** Items keep the positions that they have in `earlier`, where their order allows or `asIs`. */
  share(value: unknown, earlier?: unknown, asIs?: boolean): unknown;
  /** Gives back `current`, or its parts, where they are no different. */
  unshare(shared: unknown, current?: unknown): unknown;
  /** Where a path from `writtenPaths` lies in the shared form. */
  locate(path: Path): Path[];
}

interface SharedCollection {
  items: Map<unknown, unknown>;
  order: Order;
}

export function shapeOf(node: GraphNode, isPart: boolean = false): Shape {
  if (node.keyOf) return collectionShape(node.keyOf, isPart);
  const mappings = node.sites?.();
  if (mappings?.every(({ at }) => typeof at[0] === 'string')) {
    return combinedShape(new Map(mappings.map(({ holder, at }) => [at[0], shapeOf(holder, true)])));
  }
  return {
    collections: [],
    share: (value) => value,
    unshare: (shared) => shared,
    locate: (path) => [path],
  };
}

function collectionShape(keyOf: KeyOf, isPart: boolean): Shape {
  return {
    collections: [[]],
    share(value, earlier, asIs): SharedCollection {
      const items = toKeyed(value, keyOf) as Map<unknown, unknown>;
      const old = childOf(earlier, 'order');
      if (!(old instanceof Map)) return { items, order: firstOrder([...items.keys()]) };
      return { items, order: asIs ? old : reorder([...items.keys()], old) };
    },
    unshare(shared, current) {
      const items = childOf(shared, 'items');
      const order = childOf(shared, 'order');
      if (!(items instanceof Map && order instanceof Map)) {
        throw new Error('it is not a collection. Sync a collection with collections only.');
      }
      const list = inOrder(items.keys(), order).map((key) => items.get(key));
      return shallowEqual(list, current) ? current : list;
    },
    // In a combined store, a path takes the collection for one value. Comparing items does better.
    locate: (path) => (isPart ? [] : [path.length ? ['items', ...path] : []]),
  };
}

function combinedShape(parts: Map<unknown, Shape>): Shape {
  const gather = (valueOf: (shape: Shape, key: unknown) => unknown): object =>
    Object.fromEntries(Array.from(parts, ([key, shape]) => [key, valueOf(shape, key)]));
  return {
    collections: ([...parts.keys()] as string[])
      .sort()
      .flatMap((key) => parts.get(key)!.collections.map((path) => [key, ...path])),
    share: (value, earlier, asIs) =>
      gather((shape, key) => shape.share(childOf(value, key), childOf(earlier, key), asIs)),
    unshare(shared, current) {
      // A combined store cannot lose a key, so a part that the peers lack keeps its value.
      const value = gather((shape, key) =>
        hasChild(shared, key)
          ? shape.unshare(childOf(shared, key), childOf(current, key))
          : childOf(current, key),
      );
      return shallowEqual(value, current) ? current : value;
    },
    locate: ([key, ...rest]) =>
      parts
        .get(key)
        ?.locate(rest)
        .map((path) => [key, ...path]) ?? [[]],
  };
}
