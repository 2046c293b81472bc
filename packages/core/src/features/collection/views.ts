import { same } from '../../data/plain';
import { inheritEdit } from '../../runtime/graph/edits-in-place';
import { storeError } from '../../runtime/graph/node';
import { createPolledNode } from '../../runtime/graph/polled';
import type { GraphNode } from '../../runtime/protocol';
import { readableHandle, writableHandle } from '../../runtime/store/handle';
import type { Readable, Writable } from '../../runtime/store/types';
import { shownBy } from './entry';
import { formatKey } from './keying';
import type { Table } from './table';
import { writeItem, type Context } from './writes';

/** The table knows of an item's store only while it is live, so an unused one is held by nothing. */
export function itemView<T, K>(context: Context<T, K>, key: K): Writable<T | undefined> {
  const { definition, keying, table } = context;
  const view: GraphNode<T | undefined> = createPolledNode<T | undefined>(
    (node) => {
      const entry = table().entries.get(key);
      if (!entry) return undefined;
      inheritEdit(node, entry.editedAt);
      return shownBy(entry);
    },
    (node) => table().watch(key, { node, handle }),
    { name: definition.name },
  );
  view.parents = context.parents;
  view.project = (valueOf) =>
    (valueOf(definition) as readonly T[]).find((item) => sameKey(keying.keyOf(item), key));
  view.mappings = () => [{ holder: definition, path: [key], at: [] }];
  view.embed = (item, valueOf) => {
    const items = [...(valueOf(definition) as readonly T[])];
    const index = items.findIndex((other) => sameKey(keying.keyOf(other), key));
    if (item !== undefined) items[index < 0 ? items.length : index] = item;
    else if (index >= 0) items.splice(index, 1);
    return [[definition, items]];
  };
  view.write = (_node, item) => {
    if (item !== undefined && !sameKey(keying.keyOf(item), key)) {
      throw storeError(
        definition,
        `was given an item with the key ${formatKey(keying.keyOf(item))} through item(${formatKey(key)}). To change a key, remove() the item and put() the new one.`,
      );
    }
    writeItem(context, key, item);
  };
  const handle = writableHandle(view);
  return handle;
}

/** A store that depends only on the keys. `ofKeyed` gives its value for items not yet written. */
export function keyView<T, K, V>(
  { definition, parents, keying, table }: Context<T, K>,
  ofTable: (table: Table<T, K>) => V,
  ofKeyed: (keyed: Map<K, T>) => V,
): Readable<V> {
  const view: GraphNode<V> = createPolledNode(
    () => ofTable(table()),
    (node) => {
      const { keyViews } = table();
      keyViews.add(node);
      return () => keyViews.delete(node);
    },
    { name: definition.name },
  );
  view.parents = parents;
  view.project = (valueOf) => ofKeyed(keying.index(valueOf(definition) as readonly T[]));
  return readableHandle(view);
}

/** As a Map compares them. */
function sameKey(a: unknown, b: unknown): boolean {
  return a === b || same(a, b);
}
