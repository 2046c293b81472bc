import { inheritEdit } from '../runtime/graph/edits-in-place';
import { createPolledNode } from '../runtime/graph/polled';
import { read } from '../runtime/graph/read';
import { resolve, runtime } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { computed } from '../runtime/store/computed';
import { findNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';
import { Matches } from './matches';
import { planners, planOf, requireKeyed, type Plan } from './plan';

/** A read-only list whose items have keys. */
export interface LiveQuery<T, K> extends Readable<readonly T[]> {
  /** The store of one item, which reads `undefined` while the item is not in the list. */
  item(key: K): Readable<T | undefined>;
  /** The keys, in order. It changes only with membership or order. */
  readonly keys: Readable<readonly K[]>;
  readonly size: Readable<number>;
}

export interface LiveQueryOptions<T> {
  /** Says whether an item belongs. It may read other stores. The default takes every item. */
  where?: ((item: T) => unknown) | undefined;
  /** Sorts the items, and may read other stores. Ties keep the source's order. */
  compare?: ((a: T, b: T) => number) | undefined;
  /** Names the store in errors and in the logger. */
  name?: string;
}

/**
 * Filters and sorts a collection, a keyed contract or another query. An edit tests that one item.
 *
 * @example
 * const shown = liveQuery(issues, {
 *   where: (issue) => issue.status === status.get(),
 *   compare: (a, b) => b.votes - a.votes,
 * });
 */
export function liveQuery<T, K>(
  source: LiveQuery<T, K>,
  options?: LiveQueryOptions<T>,
): LiveQuery<T, K> {
  const { where = () => true, compare = () => 0 } = options ?? {};
  requireKeyed(source, [where, compare]);

  const planner = (): Plan<T, K> => {
    const plan = planOf<T, K>(source)!;
    return {
      ...plan,
      where: (item) => plan.where(item) && where(item),
      compare: (a, b) => compare(a, b) || plan.compare(a, b),
    };
  };

  const scopeMatches = new WeakMap<GraphNode, Matches<T, K>>();
  /** Yields a new number whenever the matches have changed. */
  const revision = createPolledNode<number>(
    (node) => {
      if (!scopeMatches.has(node)) scopeMatches.set(node, new Matches(node, planner));
      return scopeMatches.get(node)!.catchUp() ? node.runId : node.value;
    },
    () => () => {},
  );
  const matches = (): Matches<T, K> => {
    const node = resolve(revision);
    read(node);
    return scopeMatches.get(node)!;
  };

  const items = computed(
    () => {
      const { items } = matches();
      inheritEdit(runtime.observer!, resolve(revision).editSeen);
      return items.read();
    },
    { name: options?.name },
  );
  planners.set(findNode(items)!, planner);

  /** An item's store stays the same while it is subscribed to, so a component may ask on each render. */
  const liveItems = new Map<K, Readable<T | undefined>>();
  const createItem = (key: K): Readable<T | undefined> => {
    const store = computed(() => {
      const item = source.item(key).get();
      return item !== undefined && where(item) ? item : undefined;
    });
    findNode(store)!.start = () => {
      liveItems.set(key, store);
      return () => liveItems.delete(key);
    };
    return store;
  };

  return {
    ...items,
    item: (key) => liveItems.get(key) ?? createItem(key),
    keys: computed(() => matches().keys.read()),
    size: computed(() => matches().rows.size),
  };
}
