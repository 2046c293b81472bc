// The graph's hot paths compare with `undefined` on purpose: V8 takes several steps to find out
// whether an object is truthy, and one for the comparison.

import { Flag, type GraphNode, type Link, type Named, type NodeOptions } from '../protocol';

export function createNode<T>(value: T, compute?: () => T, options?: NodeOptions<T>): GraphNode<T> {
  // Stores and computed nodes have the same fields, so the code that meets both sees one shape.
  const node = {
    flags: compute ? Flag.Stale | Flag.Dirty | Flag.Empty : 0,
    value,
    failure: undefined,
    editedAt: 0,
    readIn: 0,
    checkedAt: 0,
    sources: undefined,
    cursor: undefined,
    editSeen: 0,
    runId: 0,
    observers: undefined,
    next: undefined as unknown,
    compute,
    given: value,
    equals: options?.equals,
    nextQueued: undefined,
    cleanups: undefined,
    previous: undefined as unknown,
    initial: value,
    name: options?.name,
  } as GraphNode<T>;
  return (node.previous = node.next = node);
}

export function createLink(
  source: GraphNode,
  observer: GraphNode,
  nextSource: Link | undefined,
): Link {
  // V8 puts a literal's objects straight into the old generation once most have lived long, as the
  // links of a first run do. A link that displaces another is often brief, so it has its own literal.
  return nextSource === undefined
    ? {
        source,
        observer,
        seen: undefined,
        nextSource,
        previousObserver: undefined,
        nextObserver: undefined,
      }
    : {
        source,
        observer,
        seen: undefined,
        nextSource,
        previousObserver: undefined,
        nextObserver: undefined,
      };
}

/** An error whose message begins with the store that it is about. */
export function storeError(node: Named | undefined, problem: string): Error {
  return new Error(`Crosstore: store "${node?.name ?? 'unnamed'}" ${problem}`);
}

/** The name in an error that `storeError` made, in this copy or any other. */
export function storeNamedIn(error: unknown): string | undefined {
  const name = /^Crosstore: store "(.*?)" /.exec(Object(error).message)?.[1];
  return name === 'unnamed' ? undefined : name;
}
