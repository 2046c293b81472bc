import { registryListeners, runtime, type GraphNode } from '../core';
import { watchWrites } from './watch-writes';
import { watchCalls } from './calls';
import { contractChanges } from './contract-changes';
import { watchErrors } from './errors';
import type { Log } from './log';
import { sharedStores } from './shared-stores';
import { captureTrace, traceOfWrite } from './stack';
import { listStores, type Listing, type Store } from './stores';

export interface Page {
  stores(): Store[];
  add(named: [name: string, node: GraphNode][]): void;
}

/** Links and subscriptions come and go unannounced, so the graph is walked again this often. */
const LIST_EVERY_MS = 400;

/** Keeps a list of the page's stores, and logs what happens to them, until `signal` aborts. */
export function watchPage(log: Log, signal: AbortSignal): Page {
  const given = new Map<string, GraphNode>();
  const watches = new Map<GraphNode, () => void>();
  const callBehind = watchCalls(log, signal);
  let listing: Listing;
  const changes = contractChanges(log, () => listing.stores);

  const watch = (node: GraphNode): (() => void) =>
    watchWrites(node, () => {
      if (log.isPaused) return undefined;
      const store = listing.writable.get(node)!.name;
      const call = callBehind(runtime.cause?.action);
      const stamp = log.stamp();
      const trace = captureTrace(traceOfWrite);
      return (change) => {
        log.add({ kind: 'write', store, ...stamp, trace, change, call });
        changes.onWrite(node, store, change);
      };
    });

  const list = (): void => {
    const named = new Map(sharedStores());
    for (const [name, node] of given) named.set(node, name);
    listing = listStores(named);
    for (const [node, stop] of watches) {
      if (!listing.writable.has(node) && watches.delete(node)) stop();
    }
    for (const node of listing.writable.keys()) {
      if (!watches.has(node)) watches.set(node, watch(node));
    }
    changes.lookSoon();
  };

  list();
  changes.look();
  registryListeners.add(list);
  watchErrors(log, signal);
  const timer = setInterval(list, LIST_EVERY_MS);
  signal.addEventListener('abort', () => {
    registryListeners.delete(list);
    clearInterval(timer);
    for (const stop of watches.values()) stop();
  });

  return {
    stores: () => listing.stores,
    add(named) {
      for (const [name, node] of named) given.set(name, node);
      list();
    },
  };
}
