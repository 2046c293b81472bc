// Nodes, links and subscriptions pass between copies of the library, so their field names and flag
// values are a wire format: add to it, never rename or reuse. docs/architecture.md describes it.
//
// The graph's hot paths compare with `undefined` on purpose: V8 takes several steps to find out
// whether an object is truthy, and one for the comparison.

export const enum Flag {
  /** A source may have changed. A computed node that is not live is always stale. */
  Stale = 1,
  /** The next check runs `compute`, whatever the sources say. */
  Dirty = 2,
  /** Being checked or computed: reading it now is a cycle. */
  Running = 4,
  /** A subscriber depends on it, directly or not. Kept on nodes with `compute` or `start` only. */
  Live = 8,
  Queued = 16,
  /** One of its subscribers passed `invalidate`. */
  Invalidates = 32,
  /** `compute` has not returned yet, so `equals` has nothing to compare with. */
  Empty = 64,
  /** Changed by a write, so a value that arrives at start-up must not simply replace it. */
  Written = 128,
  /** Waiting in the runtime's `invalidating`. */
  Invalidating = 256,
}

/** Maps each handle's own node to the node that stands for it in the scope. */
export type Scope = WeakMap<GraphNode, GraphNode>;

/** A node and its subscriptions form a ring, in the order in which they subscribed. */
export interface Ring {
  previous: Ring;
  next: Ring;
}

export interface Subscription extends Ring {
  /** Cleared on unsubscribing. */
  run: ((value: unknown) => void) | undefined;
  /** The value that `run` last got, or the subscription itself when a run is owed regardless. */
  seen: unknown;
  invalidate?: () => void;
}

/** `observer` read `source`. The source points back only while the observer is live. */
export interface Link {
  source: GraphNode;
  observer: GraphNode;
  /**
   * The value or failure that was read. Comparing values, not versions, is what makes a write that
   * was taken back no change. The price: an idle computed node holds its last inputs.
   */
  seen: unknown;
  nextSource: Link | undefined;
  /** The first link's `previousObserver` is the last link. */
  previousObserver: Link | undefined;
  nextObserver: Link | undefined;
}

export interface NodeOptions<T> {
  name?: string | undefined;
  equals?(previous: T, next: T): boolean;
}

export interface GraphNode<T = unknown> extends Ring, NodeOptions<T> {
  flags: number;
  /** The last good value, also while `failure` is set. */
  value: T;
  /** What was written or computed. After an in-place edit, `value` is a copy of it. */
  given: T;
  initial: T;
  /** The tick of the last in-place edit that reached `value`. */
  editedAt: number;
  /** The `runId` of the last run that read this node. */
  readIn: number;
  observers: Link | undefined;
  nextQueued: GraphNode | undefined;

  // On computed nodes only.
  compute: (() => T) | undefined;
  /** Its `editSeen` is that of the last good run: later edits have yet to reach `value`. */
  failure: { error: unknown; editSeen: number; reported?: boolean } | undefined;
  /** The latest `editedAt` among the sources that `compute` has read. */
  editSeen: number;
  /** The clock at the last check. */
  checkedAt: number;
  /** The tick that names the current or last run of `compute`. */
  runId: number;
  sources: Link | undefined;
  /** While computing, the last source read. While being checked, the link that led here. */
  cursor: Link | undefined;
  nextMarked: GraphNode | undefined;

  // Added when a node first needs them.
  /** Called on turning live. What it returns is called on ceasing to be. */
  start?(node: GraphNode<T>): unknown;
  stop?: unknown;
  /** With its own `equals`: the value that the store had when the pending writes began. */
  before?: [T] | undefined;
  /** On a handle's own node: takes every write, in place of `commit`. */
  write?(node: GraphNode<T>, value: T): void;
  /** Called after a store's value changed, and before anybody is notified. */
  onChange?: ((previous: unknown) => void) | undefined;
  /** Absent outside any scope. */
  scope?: Scope;
  /** On a handle's own node: its twin among the values that the server rendered. */
  rendered?: GraphNode<T>;
}

export function createNode<T>(value: T, compute?: () => T, options?: NodeOptions<T>): GraphNode<T> {
  // Two literals, so that each kind is one allocation and a store carries none of a computed's fields.
  const node = (
    compute === undefined
      ? {
          flags: 0,
          value,
          given: value,
          initial: value,
          name: options?.name,
          equals: options?.equals,
          editedAt: 0,
          readIn: 0,
          observers: undefined,
          nextQueued: undefined,
          previous: undefined as unknown,
          next: undefined as unknown,
        }
      : {
          flags: Flag.Stale | Flag.Dirty | Flag.Empty,
          value,
          given: value,
          initial: value,
          name: options?.name,
          equals: options?.equals,
          editedAt: 0,
          readIn: 0,
          observers: undefined,
          nextQueued: undefined,
          previous: undefined as unknown,
          next: undefined as unknown,
          compute,
          failure: undefined,
          editSeen: 0,
          checkedAt: 0,
          runId: 0,
          sources: undefined,
          cursor: undefined,
          nextMarked: undefined,
        }
  ) as GraphNode<T>;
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
export function storeError(
  node: { name?: string | undefined } | undefined,
  problem: string,
): Error {
  return new Error(`Crosstore: store "${node?.name ?? 'unnamed'}" ${problem}`);
}
