import { toKeyed } from '../data/keyed';
import { Editor, getIn } from '../data/path';
import { same } from '../data/plain';
import { shallowEqual } from '../data/shallow-equal';
import { findNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { rootsOf } from '../runtime/store/views';
import type { Part } from './parts';
import { needsWholeValue } from './pipeline';
import { directSetters, isSorted, itemAccess } from './slots';

/** Gives the next value of a part or an item. An item is `undefined` while it is absent. */
export type Update = (current: unknown) => unknown;

export type PartWrite = { part: Part; update: Update } | CollectionWrite;

export interface CollectionWrite {
  part: Part;
  /** By key. New items go last, in this order, unless `isReordered`. */
  items: Map<unknown, Update>;
  isReordered: boolean;
  /** Puts the keys that the collection will have in order. Also settles a sorted one's ties. */
  sortKeys(keys: unknown[]): unknown[];
}

/**
 * Writes some parts of a store. Items are written one by one, at a cost that does not grow with their
 * collection, unless an interceptor or a custom `set` has to see the whole value.
 * Call inside a transaction, with no observer.
 */
export function writeParts(store: Writable<unknown>, writes: readonly PartWrite[]): void {
  const definition = findNode(store)!;
  const isDirect =
    directSetters.get(definition) === store.set && !rootsOf(definition).some(needsWholeValue);
  const rest = writes.filter((write) => !(isDirect && 'items' in write && writeItems(write)));
  if (!rest.length) return;

  const current = store.get();
  const editor = new Editor(current);
  for (const write of rest) {
    const before = getIn(current, write.part.at);
    const after = 'items' in write ? withItems(before, write) : write.update(before);
    if (!same(before, after)) editor.set(write.part.at, after);
  }
  if (!same(editor.root, current)) store.set(editor.root);
}

/** False if the collection's order has to be written too. */
function writeItems({ part, items, isReordered }: CollectionWrite): boolean {
  const access = itemAccess.get(part.node);
  if (!access || isReordered) return false;
  for (const [key, update] of items) {
    const before = access.get(key);
    const after = update(before);
    if (!same(before, after) && !access.put(key, after)) return false;
  }
  return true;
}

function withItems(list: unknown, write: CollectionWrite): unknown {
  const { node } = write.part;
  const items = toKeyed(list, node.keyOf) as Map<unknown, unknown>;
  for (const [key, update] of write.items) {
    const item = update(items.get(key));
    if (item === undefined) items.delete(key);
    else items.set(key, item);
  }
  const keys = [...items.keys()];
  const next = (write.isReordered || isSorted(node) ? write.sortKeys(keys) : keys).map((key) =>
    items.get(key),
  );
  return shallowEqual(next, list) ? list : next;
}
