import { same } from '../../data/plain';
import { inheritEdit } from '../../runtime/graph/edits-in-place';
import { guard } from '../../runtime/graph/guard';
import { storeError } from '../../runtime/graph/node';
import { createPolledNode } from '../../runtime/graph/polled';
import { resolve, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { writableHandle } from '../../runtime/store/handle';
import { directSetters, itemAccess } from '../../writes/slots';
import { createKeying } from './keying';
import { Table } from './table';
import type { Collection, CollectionOptions } from './types';
import { itemView, keyView } from './views';
import { writeArray, writeItem, type Context } from './writes';

/**
 * Makes a store of a list whose items have keys. Reading, writing and subscribing to one item cost
 * the same however long the list is, and the array is built only when somebody reads it.
 *
 * @example
 * const todos = collection<Todo, number>([], { key: (todo) => todo.id });
 * todos.put({ id: 1, text: 'Water the plants', done: false });
 * todos.item(1).subscribe((todo) => console.log(todo?.done));
 */
export function collection<T, K = string | number>(
  items: readonly T[],
  options: CollectionOptions<T, K>,
): Collection<T, K> {
  if (typeof options?.key !== 'function') {
    throw storeError(
      options,
      'needs a key function. Write collection(items, { key: (item) => item.id }).',
    );
  }

  const definition: GraphNode<readonly T[]> = createPolledNode<readonly T[]>(
    (node) => {
      const table = tableOf(node);
      inheritEdit(node, table.editedAt);
      return table.items.read();
    },
    // Its table wakes it on every change, live or not.
    () => () => {},
    { name: options.name },
  );
  guard?.noteStore(definition);
  const keying = createKeying(definition, options);
  definition.initial = items;
  definition.keyOf = options.key as (item: unknown) => K;
  definition.write = (node, next) => {
    node.onWrite?.([], tableOf(node).items.read(), next);
    writeArray(tableOf(node), keying, next);
  };

  const ownTable = untrack(() => new Table(definition, keying));
  const scopeTables = new WeakMap<GraphNode, Table<T, K>>();
  const tableOf = (node: GraphNode<readonly T[]>): Table<T, K> => {
    let table = node === definition ? ownTable : scopeTables.get(node);
    if (!table) scopeTables.set(node, (table = untrack(() => new Table(node, keying))));
    return table;
  };
  const table = (): Table<T, K> => tableOf(resolve(definition));
  const context: Context<T, K> = {
    definition,
    parents: [definition],
    keying,
    table,
    plainWrite: definition.write,
  };

  const handle = writableHandle(definition);
  directSetters.set(definition, handle.set);
  itemAccess.set(definition, {
    table,
    compare: options.compare,
    get: (key) => table().entries.get(key as K)?.item,
    indexOf(key) {
      const { entries, order } = table();
      // This brings each entry's `index` up to date.
      order.of(entries);
      return entries.get(key as K)?.index ?? -1;
    },
    keyAt: (index) => table().order.of(table().entries)[index]?.key,
    announceEdit() {
      const { items } = table();
      items.discard();
      table().replace(keying.index(items.read()), () => true);
    },
    liveViews() {
      const { entries, keyViews, log } = table();
      const nodes = log ? [log.node, ...keyViews] : [...keyViews];
      for (const { views } of entries.values()) views?.forEach(({ node }) => nodes.push(node));
      return nodes;
    },
    put(key: K, item: T | undefined) {
      const { entries, order } = table();
      // An item whose own key differs is left to a whole write, which checks all the keys.
      const isSafe =
        item === undefined ||
        (same(keying.keyOf(item), key) && order.keepsPlaceStrictly(entries.get(key), item));
      if (isSafe) writeItem(context, key, item);
      return isSafe;
    },
  });

  return {
    ...handle,
    item: (key) => table().entries.get(key)?.views?.[0]!.handle ?? itemView(context, key),
    keys: keyView(
      context,
      ({ keys }) => keys.read(),
      (keyed) => [...keyed.keys()],
    ),
    size: keyView(
      context,
      ({ size }) => size,
      ({ size }) => size,
    ),
    put: (item) => writeItem(context, keying.keyOf(item), item),
    remove: (key) => writeItem(context, key, undefined),
  };
}
