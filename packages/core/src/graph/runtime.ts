import type { GraphNode, Scope } from './node';

/** Who made a write, when it was not code on this page. */
export type Origin = 'server' | 'storage' | 'peer' | 'history' | 'devtools';

/** The reducer or action that made a write. */
export interface Action {
  name: string;
  args: readonly unknown[];
}

/** What is known about the writes being made now. */
export interface Cause {
  origin?: Origin | undefined;
  action?: Action | undefined;
  /** The write turns `from` into `to` by changing `keys` alone. It says nothing of other writes. */
  path?: { keys: readonly unknown[]; from: unknown; to: unknown } | undefined;
  /** Something inside the old value was changed in place. */
  inPlace?: boolean | undefined;
  /** It lays down a starting value, which no interceptor or watcher sees. */
  silent?: boolean | undefined;
  /** It is one of several writes that apply together or not at all. */
  joint?: Joint | undefined;
}

export interface Joint {
  /** The handles' nodes that are still to be written, with their new values. */
  ahead: ReadonlyMap<GraphNode, unknown>;
  /** Says that this write was not passed on. If it is later, that goes through the result. */
  hold(): (write: () => void) => void;
}

export interface Journal {
  /** Called before a store is written and before a computed store runs. */
  record(node: GraphNode): void;
  /** Run last to first if the transaction fails. */
  rollbacks: (() => void)[];
}

/** Everything that the copies of the library in one realm share. Part of the wire format. */
export interface Runtime {
  /** The node whose `compute` is running. Reads become its sources. */
  observer: GraphNode | undefined;
  /** Open batches, computations and flushes. The queue waits for zero. */
  depth: number;
  /** Moves whenever some value may have changed. */
  clock: number;
  /** Numbers runs and in-place edits, in order. */
  ticks: number;
  /** How often the current flush has refilled its queue. */
  round: number;
  firstQueued: GraphNode | undefined;
  lastQueued: GraphNode | undefined;
  /** Queued nodes whose subscribers may be due an `invalidate`. */
  invalidating: GraphNode[];
  /** How often each store was written since the current flush became suspiciously long. */
  suspects?: Map<GraphNode, number> | undefined;
  /** A value was fetched from outside the graph, so the clock cannot vouch for it next time. */
  polled?: boolean;

  // Slots: a feature fills them, and every copy honours them.
  /** Which node a handle's own node means now. */
  resolve?: (<T>(node: GraphNode<T>) => GraphNode<T>) | undefined;
  /** Calls `job` inside a scope, or outside all of them. */
  enter?<A, R>(scope: Scope | undefined, job: (argument: A) => R, argument: A): R;
  /** The scope that code is running in. */
  currentScope?(): Scope | undefined;
  journal?: Journal | undefined;
  cause?: Cause | undefined;
  report?: ((error: unknown) => void) | undefined;
  errorHandlers?: Set<{ handler: (error: unknown) => void }>;
  shared?: Map<string, { value?: unknown }>;
}

export const runtime: Runtime = ((globalThis as Record<symbol, Runtime | undefined>)[
  Symbol.for('crosstore')
] ??= {
  depth: 0,
  clock: 1,
  ticks: 0,
  round: 0,
  observer: undefined,
  firstQueued: undefined,
  lastQueued: undefined,
  invalidating: [],
});

export function resolve<T>(node: GraphNode<T>): GraphNode<T> {
  return runtime.resolve === undefined ? node : runtime.resolve(node);
}

export function inScope<A, R>(scope: Scope | undefined, job: (argument: A) => R, argument: A): R {
  return runtime.enter === undefined ? job(argument) : runtime.enter(scope, job, argument);
}

/** Hands over an error that has no caller to go to. */
export function report(error: unknown): void {
  (runtime.report ?? globalThis.reportError ?? console.error)(error);
}

/**
 * Runs `fn` and returns its result. What it reads is no dependency of the surrounding `computed` or
 * `autorun`.
 *
 * @example
 * autorun(() => save(text.get(), untrack(() => user.get())));
 */
export function untrack<T>(fn: () => T): T {
  const { observer } = runtime;
  runtime.observer = undefined;
  try {
    return fn();
  } finally {
    runtime.observer = observer;
  }
}
