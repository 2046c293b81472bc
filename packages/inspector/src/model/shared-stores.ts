import type { Readable } from '@crosstore/core';
import { contractOf, findNode, kindOf, sharedValues, type GraphNode } from '../core';
import { attempt } from './preview';

const found = new WeakMap<object, Map<GraphNode, string>>();

/** Each store in a `shared` value, under a name such as `shop/cart@1.lines`. */
export function* sharedStores(): Iterable<[GraphNode, string]> {
  for (const [name, entry] of sharedValues) {
    if (!found.has(entry)) found.set(entry, storesIn(entry.value, name));
    yield* found.get(entry)!;
  }
}

function storesIn(root: unknown, rootName: string): Map<GraphNode, string> {
  const stores = new Map<GraphNode, string>();
  // A Map's iterator reaches what is added on the way, and each object once.
  const names = new Map([[root, rootName]]);
  for (const [value, name] of names) {
    if (Object(value) !== value) continue;
    const node = attempt(() => findNode(value as Readable<unknown>));
    if (node && !stores.has(node)) stores.set(node, name);
    // A collection's `size` and a contract's `provided` are parts of it, not further stores.
    if (node && (node.keyOf || contractOf(node))) continue;
    if (!node && value !== root && kindOf(value) !== 'object') continue;
    // Descriptors, so that no getter runs.
    const properties = attempt(() => Object.getOwnPropertyDescriptors(value));
    for (const [key, { value: child }] of Object.entries(properties ?? {})) {
      if (!names.has(child)) names.set(child, `${name}.${key}`);
    }
  }
  return stores;
}
