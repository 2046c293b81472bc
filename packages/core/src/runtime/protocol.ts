// What every copy of the library on a page must agree on, whichever features it has imported: the
// graph's fields, scopes, the write hooks, and where a view's parts live. What only one feature's
// copies share goes in a slot: see slots.ts.
//
// Renaming or removing a member, or changing its meaning, takes a new `PROTOCOL` in graph/runtime.ts.

import type { Readable } from './store/types';

type Path = readonly unknown[];

// The runtime

/** `globalThis[Symbol.for('crosstore')]`, made by the first copy that loads. */
export interface Runtime {
  protocol: number;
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

  // A feature fills these, and every copy honours them, also one that never imported the feature.
  /** Which node a definition stands for now. */
  resolve?: (<T>(node: GraphNode<T>) => GraphNode<T>) | undefined;
  /** Calls `job` inside a scope, or outside all of them. */
  enter?<A, R>(scope: Scope | undefined, job: (argument: A) => R, argument: A): R;
  /** The scope that code is running in. */
  currentScope?(): Scope | undefined;
  /** What the copies of each feature share, by name and version. See slots.ts. */
  slots?: Map<string, object>;
  /** What `opaque` has marked. A set, so that frozen objects can join. */
  opaque?: WeakSet<object>;
  /** Told of a definition before its value goes to `updater`, or without one to a new subscriber. */
  onLend?(definition: GraphNode, updater?: { immutable?: true }): void;
  journal?: Journal | undefined;
  cause?: Cause | undefined;
  /** Set while a storage loads, which has each `update` made again on the loaded value. */
  wrapUpdate?: ((definition: GraphNode, update: () => void) => () => void) | undefined;
  /** Takes the errors that have no caller to go to, each with the store that it concerns. */
  report?: ((error: unknown, store?: Named) => void) | undefined;
}

/** Maps each definition to the node that stands for it in the scope. */
export type Scope = WeakMap<GraphNode, GraphNode>;

/** The open transaction. */
export interface Journal {
  /** Called before a store is written and before a computed store runs. */
  record(node: GraphNode): void;
  /** Run last to first if the transaction fails. */
  rollbacks: (() => void)[];
}

// Handles

/**
 * The node hangs on a handle's `subscribe`, so it survives spreading and picking methods, and the
 * deep proxies of Vue and Svelte, which leave functions alone, never reach it.
 */
export interface NodeCarrier<T> {
  crosstore?: GraphNode<T>;
}

// The graph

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

export interface Named {
  name?: string | undefined;
}

export interface NodeOptions<T> extends Named {
  equals?(previous: T, next: T): boolean;
}

/**
 * A handle's node is its definition. Each scope has a twin of it, and outside any scope it serves itself.
 * Optional fields are added when a node first needs them.
 */
export interface GraphNode<T = unknown>
  extends Ring, NodeOptions<T>, DefinitionFields<T>, ScopeNodeFields<T> {
  flags: number;
  /** The last good value, also while `failure` is set. */
  value: T;
  /** What was written or computed. After an in-place edit, `value` is a copy of it. */
  given: T;
  initial: T;
  /** The tick of the last in-place edit that reached `value`, or 0. */
  editedAt: number;
  /** The `runId` of the last run that read this node. */
  readIn: number;
  observers: Link | undefined;
  nextQueued: GraphNode | undefined;

  // Meaningful on computed nodes only.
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

  /** Called on turning live. What it returns is called on ceasing to be. */
  start?(node: GraphNode<T>): unknown;
  stop?: unknown;

  // On an autorun, which is a computed node with one subscriber.
  parent?: GraphNode | undefined;
  /** What ends with the current run: the autoruns made in it, then its own cleanup. */
  cleanups?: (() => unknown)[] | undefined;
}

/** On a definition, and so the same in every scope. */
interface DefinitionFields<T> {
  /** Its twin among the values that the server rendered. */
  rendered?: GraphNode<T>;
  /** Takes every write, in place of the plain commit. */
  write?(node: GraphNode<T>, value: T): void;

  // A view holds no value of its own: a field, a lens, a combined store, an item, `keys` or `size`.
  /** The definitions that its writes go to. */
  parents?: readonly GraphNode[];
  /** Its value, if each parent had the value that `valueOf` gives. */
  project?(valueOf: (parent: GraphNode) => unknown): T;
  /** The values that its parents, now as `valueOf` gives, need for it to hold `value`. */
  embed?(value: T, valueOf: (parent: GraphNode) => unknown): [GraphNode, unknown][];
  /** On a field, an item or a combined store: where its parents hold each part of its value. */
  mappings?(): PathMapping[];
  /** On a field: where its value lives, and the `set` of its handle. */
  field?: { store: Readable<unknown>; keys: Path; set: unknown };

  /** On a collection. */
  keyOf?(item: unknown): unknown;
}

/** On the node of one scope. */
interface ScopeNodeFields<T> {
  /** Absent outside any scope. */
  scope?: Scope;
  /**
   * In a scope: told of each write, also of one that changes nothing. It hears of a whole value
   * before that is stored, and of a path afterwards. A collection's paths begin with a key.
   */
  onWrite?: ((path: Path, previous: unknown, value: unknown) => void) | undefined;
  /** With its own `equals`: the value that the store had when the pending writes began. */
  before?: [T] | undefined;
  /** Called after a store's value changed, and before anybody is notified. */
  onChange?: ((previous: unknown) => void) | undefined;
}

// Writes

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
  /** The contract's action that is running. The reducers that it calls write under its name. */
  call?: Action | undefined;
  /** The write turns `from` into `to` by changing `keys` alone. It says nothing of other writes. */
  path?: { keys: Path; from: unknown; to: unknown } | undefined;
  /** Something inside the old value was changed in place. */
  inPlace?: boolean | undefined;
  /** It lays down a starting value, which no interceptor or watcher sees. */
  silent?: boolean | undefined;
  // On one of several writes that apply together or not at all.
  /** The definitions that are still to be written, with their new values. */
  ahead?: ReadonlyMap<GraphNode, unknown> | undefined;
  /** Says that this write was not passed on. If it is later, that goes through the result. */
  hold?: (() => (write: () => void) => void) | undefined;
}

// Views

/** What a view has at the path `at`, `holder` has at `path`. A collection's paths begin with a key. */
export interface PathMapping {
  holder: GraphNode;
  path: Path;
  at: Path;
}

// Two registered symbols belong to the protocol too, and are made in data/: `crosstore.absent` stands
// for a missing key, and a deep view answers the key `crosstore.plain` with its data.
