// The guard of the build for Node. Node announces each HTTP request before it calls the server's
// handler, so all that the request begins can be told from scripts, timers and sockets.

/// <reference types="node" />
import type { AsyncLocalStorage } from 'node:async_hooks';
import type { Guard } from '../runtime/graph/guard';
import { storeError } from '../runtime/graph/node';
import { runtime } from '../runtime/graph/runtime';
import { upstreamOf } from '../runtime/graph/upstream';
import type { GraphNode } from '../runtime/protocol';

/** A request is known by a number, which keeps none of its data alive. */
interface Requests {
  current: AsyncLocalStorage<number | undefined>;
  count: number;
  /** The request that made a store, or `'any'` for one that is exempt. */
  makers: WeakMap<GraphNode, number | 'any'>;
  /** The stores that their maker wrote with no scope. Absent until there is one. */
  written?: WeakSet<GraphNode>;
}

const CHANNELS = ['http.server.request.start', 'http2.server.stream.start'] as const;
const KEY = Symbol.for('crosstore.requests@1');

const requests = watchRequests();

function watchRequests(): Requests | undefined {
  // Not imported, because a server's bundle may be deployed where there are no such modules.
  const channels = globalThis.process?.getBuiltinModule?.('node:diagnostics_channel');
  if (!channels?.subscribe) return undefined;
  // Kept on the channel, and not in a slot: Jest makes a new realm for each file, in one process.
  const holder: object & { [KEY]?: Requests } = channels.channel(CHANNELS[0]);
  if (holder[KEY]) return holder[KEY];

  const { AsyncLocalStorage } = process.getBuiltinModule('node:async_hooks');
  const made: Requests = { current: new AsyncLocalStorage(), count: 0, makers: new WeakMap() };
  for (const name of CHANNELS) channels.subscribe(name, () => made.current.enterWith(++made.count));
  return (holder[KEY] = made);
}

function currentRequest(): number | undefined {
  return requests?.count ? requests.current.getStore() : undefined;
}

function unscopedRequest(): number | undefined {
  const request = currentRequest();
  return request && !runtime.currentScope?.() ? request : undefined;
}

/** The stores that hold a view's value. To import `rootsOf` for this would make a cycle. */
function storesBehind(node: GraphNode): GraphNode[] {
  return node.parents?.flatMap(storesBehind) ?? [node];
}

export const guard: Guard | undefined = requests && {
  noteStore(node) {
    const request = currentRequest();
    if (request) requests.makers.set(node, request);
  },

  exempt: (node) => void requests.makers.set(node, 'any'),

  checkWrite(node) {
    const request = unscopedRequest();
    if (!request) return;
    for (const store of storesBehind(node)) {
      const maker = requests.makers.get(store);
      if (maker === request) (requests.written ??= new WeakSet()).add(store);
      else if (maker !== 'any') throw unscopedError(store, 'was written during a request');
    }
  },

  // A module that a request imports makes its stores in that request, and later ones share them.
  checkRead(node) {
    const request = requests.written && unscopedRequest();
    if (!request) return;
    const inputs = runtime.observer ? [node] : [node, ...upstreamOf(node)];
    for (const store of inputs.flatMap(storesBehind)) {
      if (requests.written!.has(store) && requests.makers.get(store) !== request) {
        throw unscopedError(store, 'holds what was written during another request');
      }
    }
  },

  leave(job) {
    return currentRequest() ? boundTo(undefined, job) : job;
  },

  keep(job) {
    const request = unscopedRequest();
    return request ? boundTo(request, job) : job;
  },
};

/** Apart from its callers, which would otherwise allocate a closure's context on every write. */
function boundTo<A, R>(request: number | undefined, job: (argument: A) => R): (argument: A) => R {
  return (argument) => requests!.current.run(request, job, argument);
}

function unscopedError(store: GraphNode, problem: string): Error {
  return storeError(
    store,
    `${problem} that has no scope, so other visitors would see its data. Handle each request inside withScope(), from @crosstore/core/server, or use your framework's Crosstore package. For a value that all visitors share, write it inside withoutScope().`,
  );
}
