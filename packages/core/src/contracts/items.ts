import { untrack } from '../runtime/graph/runtime';
import type { ItemStore, Provider } from './entry';

/** Lets callers read items straight from the owner's collection, wherever that gives the right answer. */
export function itemLookups(
  itemStore: () => ItemStore | undefined,
): NonNullable<Provider['items']> {
  /** Whether a caller's `key` gives the keys that the collection has. Only items can tell. */
  const agreements = new WeakMap<object, boolean>();
  return ({ key, schema }) => {
    const store = itemStore();
    // A schema judges the whole value.
    if (!store || !key || schema) return undefined;
    if (!agreements.has(key) && untrack(store.size.get)) {
      const [items, keys] = untrack(() => [store.get(), store.keys.get()] as const);
      agreements.set(
        key,
        items.every((item, at) => key(item as never) === keys[at]),
      );
    }
    if (!agreements.get(key)) return undefined;
    return {
      get: (itemKey) => store.item(itemKey).get(),
      keys: store.keys.get,
      get size() {
        return store.size.get();
      },
    };
  };
}
