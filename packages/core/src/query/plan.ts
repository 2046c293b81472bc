// A query of a query is one query with both filters and both orders, so each reads the items where
// they are stored, and none has to tell another what changed.

import { contracts } from '../contracts/entry';
import { guard } from '../runtime/graph/guard';
import { read } from '../runtime/graph/read';
import { resolve } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { nodeSlot } from '../runtime/slots';
import { findNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';
import { itemAccess, type ItemTable } from '../writes/slots';
import { createEditLog } from './edit-log';

export interface Plan<T, K> {
  table: ItemTable<T, K>;
  where(item: T): unknown;
  /** Where this gives 0, the lower rank comes first. */
  compare(a: T, b: T): number;
}

/** By the definition of each query. */
export const planners: WeakMap<GraphNode, () => Plan<unknown, unknown>> =
  /* @__PURE__ */ nodeSlot('query-planners@1');

/** The plan that gives a store's items in the current scope. A contract's follows its owner. */
export function planOf<T, K>(store: Readable<readonly T[]>): Plan<T, K> | undefined {
  const node = findNode(store)!;
  const access = itemAccess.get(node);
  if (access) {
    guard?.checkRead(node);
    const table = access.table();
    table.log ??= createEditLog(node);
    return { table, where: () => true, compare: access.compare ?? (() => 0) } as Plan<T, K>;
  }
  const caller = contracts.callers.get(node);
  if (!caller) return planners.get(node)?.() as Plan<T, K> | undefined;

  // A subscriber of the query is thereby one of the contract, and starts its `load`.
  (store as unknown as { provided: Readable<boolean> }).provided.get();
  const provider = read(resolve(caller.entry.node));
  const owned = provider?.items?.(caller.options) && planOf(provider.itemStore()!);
  if (owned) return owned as Plan<T, K>;
  const entries = new Map();
  store.get().forEach((item, rank) => {
    const key = caller.options.key!(item as never);
    entries.set(key, { key, item, rank: entries.get(key)?.rank ?? rank });
  });
  return { table: { entries, editedAt: 0 }, where: () => true, compare: () => 0 };
}

export function requireKeyed(store: Readable<unknown>, callbacks: unknown[]): void {
  const node = (typeof store?.subscribe === 'function' && findNode(store)) as GraphNode;
  const isKeyed = [itemAccess, planners, contracts.callers].some((known) => known.has(node));
  if (!isKeyed || !('item' in store) || callbacks.some((each) => typeof each !== 'function')) {
    throw new TypeError(
      'Crosstore: liveQuery() takes a collection, a contract with a key or a query, and functions as where and compare.',
    );
  }
}
