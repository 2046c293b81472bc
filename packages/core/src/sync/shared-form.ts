// Peers share a store's keyed form, with each collection as `{ items, order }`: two Maps from an
// item's key, to the item and to its position. So a move, like an edit, is a write to one key.

import { childOf } from '../data/containers';
import { appendedKeys, keysIn, lastKeyIn, type KeyOrder } from '../data/key-order';
import { kindOf } from '../data/kind';
import { ABSENT, Editor, findIn, getIn, startsWith, type Path } from '../data/path';
import type { GraphNode } from '../runtime/protocol';
import type { OrderChange } from '../writes/changes';
import type { Part } from '../writes/parts';
import { appendedOrder, firstOrder, reorder, type Order } from './order';

export type Items = Map<unknown, unknown>;

/** In format 1, only an object of stores is taken apart. A tuple is one value, like any array. */
export function sharedPartsOf(node: GraphNode, at: Path = []): Part[] {
  const mappings = node.mappings?.();
  if (!mappings?.every((mapping) => typeof mapping.at[0] === 'string')) return [{ node, at }];
  return mappings
    .sort((a, b) => (a.at[0]! < b.at[0]! ? -1 : 1))
    .flatMap((mapping) => sharedPartsOf(mapping.holder, [...at, ...mapping.at]));
}

/** Where the value has a collection, sorted. Peers that differ in this cannot read each other. */
export function collectionPathsOf(node: GraphNode): string[][] {
  return sharedPartsOf(node).flatMap(({ node, at }) => (node.keyOf ? [at as string[]] : []));
}

/** `orderOf` gives each collection's positions. By default they are those of a new base. */
export function toShared(
  keyed: unknown,
  lists: readonly Part[],
  orderOf: (list: Part, items: Items) => Order = (_, items) => firstOrder([...items.keys()]),
): unknown {
  const editor = new Editor(keyed);
  for (const list of lists) {
    const items = getIn(keyed, list.at) as Items;
    editor.set(list.at, { items, order: orderOf(list, items) });
  }
  return editor.root;
}

export function fromShared(shared: unknown, lists: readonly Part[]): unknown {
  const editor = new Editor(shared);
  for (const { at } of lists) editor.set(at, itemsAt(shared, at));
  return editor.root;
}

export function toSharedPath(path: Path, lists: readonly Part[]): Path {
  const list = lists.find(({ at }) => path.length > at.length && startsWith(path, at));
  return list ? [...list.at, 'items', ...path.slice(list.at.length)] : path;
}

/** The reverse of `toSharedPath`. The paths of positions are left out. */
export function toKeyedPaths(paths: Path[], lists: readonly Part[]): Path[] {
  return paths.flatMap((path) => {
    const list = lists.find(({ at }) => startsWith(path, at));
    if (!list) return [path];
    const [map, ...rest] = path.slice(list.at.length);
    return map === 'order' ? [] : [[...list.at, ...rest]];
  });
}

/** The items of the collection at a path, or `ABSENT` if the peers lack that part. */
export function itemsAt(shared: unknown, at: Path): Items | typeof ABSENT {
  const list = findIn(shared, at);
  if (list === ABSENT) return list;
  if (positionsAt(shared, at)) return childOf(list, 'items') as Items;
  throw new Error('it is not a collection. Sync a collection with collections only.');
}

/** The positions of the collection at a path, if there is one. */
export function positionsAt(shared: unknown, at: Path): Order | undefined {
  const [items, order] = ['items', 'order'].map((key) => getIn(shared, [...at, key]));
  return kindOf(items) === 'map' && kindOf(order) === 'map' ? (order as Order) : undefined;
}

/** The positions that express a change of order, and the keys whose position is new or gone. */
export function positionsAfter(
  { before, after }: Omit<OrderChange, 'at'>,
  old: Order,
  mayBeOutOfOrder: boolean,
): [positions: Order, keys: unknown[]] {
  const appended = appendedKeys(before, after);
  const last = old.get(lastKeyIn(before));
  if (appended && !mayBeOutOfOrder && (last !== undefined || !before.length)) {
    return [appendedOrder(appended, last), appended];
  }
  const positions = reorder(keysIn(after), old);
  const keys = new Set([...keysIn(before), ...keysIn(after)]);
  return [positions, [...keys].filter((key) => positions.get(key) !== old.get(key))];
}

/** Whether taking `paths` from `shared` only edits a collection's items, removes some, and appends. */
export function keepsOrder(
  shared: unknown,
  paths: Path[],
  { at }: Part,
  ours: Items,
  order: KeyOrder,
): boolean {
  const positions = positionsAt(shared, at);
  if (!positions) return true;
  const theirs = itemsAt(shared, at) as Items;
  const added = new Set<unknown>();
  for (const path of paths.filter((path) => startsWith(path, at))) {
    const [map, key] = path.slice(at.length);
    if (key === undefined || (map === 'order' && ours.has(key) && theirs.has(key))) return false;
    if (map === 'items' && theirs.has(key) && !ours.has(key)) added.add(key);
  }
  const tail = [...(order.length ? [lastKeyIn(order)] : []), ...added];
  return tail.every(
    (key, index) => !index || positions.get(tail[index - 1])! < positions.get(key)!,
  );
}
