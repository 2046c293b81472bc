import type { GraphNode } from '../protocol';

/** Keeps an HTTP request that has no scope from sharing its data. Each `node` is a definition. */
export interface Guard {
  /** A request may write the stores that it has made. */
  noteStore(node: GraphNode): void;
  /** Any request may write this store, in which a feature keeps its own state. */
  exempt(node: GraphNode): void;
  /** Throws in such a request, unless it made the store. */
  checkWrite(node: GraphNode): void;
  /** Throws in such a request, if the store holds what another one wrote. */
  checkRead(node: GraphNode): void;
  /** `job`, made to run outside the current request, as code that the whole process shares. */
  leave<A, R>(job: (argument: A) => R): (argument: A) => R;
  /** `job`, made to run in the current request, even through `inScope(undefined, ...)`. */
  keep<A, R>(job: (argument: A) => R): (argument: A) => R;
}

/** The build for Node has ssr/guard.ts in place of this file. Every other build drops each use. */
export const guard = undefined as Guard | undefined;
