// The page's `shared` names and contracts. Neither announces a newcomer, and older copies never
// will, so the two Maps and each contract's `provider` are intercepted while the panel is open.

import type { Readable } from '@crosstore/core';
import { findNode, kindOf, runtime, type ContractEntry, type GraphNode } from '../core';
import { attempt } from './preview';

/** Calls `onChange` as soon as a name is shared or a contract's owner changes, before any write. */
export function watchRegistries(onChange: () => void, signal: AbortSignal): void {
  const watchProvider = (entry: ContractEntry): void => {
    let { provider } = entry;
    Object.defineProperty(entry, 'provider', {
      configurable: true,
      enumerable: true,
      get: () => provider,
      set(next: typeof provider) {
        provider = next;
        onChange();
      },
    });
    signal.addEventListener('abort', () =>
      Object.defineProperty(entry, 'provider', { value: provider, writable: true }),
    );
  };

  const contracts = (runtime.contracts ??= new Map<string, ContractEntry>());
  contracts.forEach(watchProvider);
  afterSet(contracts, (entry, isNew) => isNew && watchProvider(entry), signal);
  afterSet((runtime.shared ??= new Map()), (_entry, isNew) => isNew || onChange(), signal);
}

function afterSet<T>(
  map: Map<string, T>,
  onSet: (value: T, isNew: boolean) => void,
  signal: AbortSignal,
): void {
  map.set = (key, value) => {
    const isNew = !map.has(key);
    Map.prototype.set.call(map, key, value);
    onSet(value, isNew);
    return map;
  };
  signal.addEventListener('abort', () => Reflect.deleteProperty(map, 'set'));
}

const found = new WeakMap<object, Map<GraphNode, string>>();

/** Each store in a `shared` value, under a name such as `shop/cart@1.lines`. */
export function* sharedStores(): Iterable<[GraphNode, string]> {
  for (const [name, entry] of runtime.shared ?? []) {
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
    if (node?.keyOf || node?.contract) continue;
    if (!node && value !== root && kindOf(value) !== 'object') continue;
    // Descriptors, so that no getter runs.
    const properties = attempt(() => Object.getOwnPropertyDescriptors(value));
    for (const [key, { value: child }] of Object.entries(properties ?? {})) {
      if (!names.has(child)) names.set(child, `${name}.${key}`);
    }
  }
  return stores;
}
