// Everything that copies of the library share in one realm. Bundles of different releases meet on one
// page, so this is a format: add to it, but never rename a field, reuse one or change a flag's value.
// A copy ignores the fields that it does not know. The tests in tests/releases/compatibility hold it
// to each release.

import type { Path } from '../data/path';
import type { StandardSchema } from '../data/standard-schema';
import type { PathTrie } from '../data/path-trie';

// The runtime

/** `globalThis[Symbol.for('crosstore')]`, made by the first copy that loads. */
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

  // A feature fills these, and every copy honours them, also one that never imported the feature.
  /** Which node a handle's own node means now. */
  resolve?: (<T>(node: GraphNode<T>) => GraphNode<T>) | undefined;
  /** Calls `job` inside a scope, or outside all of them. */
  enter?<A, R>(scope: Scope | undefined, job: (argument: A) => R, argument: A): R;
  /** The scope that code is running in. */
  currentScope?(): Scope | undefined;
  /** What the copies of each feature share, by name and version. See slots.ts. */
  slots?: Map<string, object>;
  journal?: Journal | undefined;
  cause?: Cause | undefined;
  report?: ((error: unknown) => void) | undefined;
  /** `report`, for an error that concerns `store`. Apart from it, because older copies replace that. */
  reporterFor?(store: Named | undefined): Runtime['report'];
  errorHandlers?: Set<{ handler: (error: unknown, store?: string) => void; takesStore?: boolean }>;
  /**
   * By name; `value` is there once `create` has returned. The storages of `persist` are kept here as
   * `crosstore/no-storage` and `crosstore/indexeddb/<database>`.
   */
  shared?: Map<string, { value?: unknown }>;
  /** By name. An entry is never removed, since handles hold it. */
  contracts?: Map<string, ContractEntry>;
  /** A debugging tool's wrapper around each call of a contract's action. It must call `run` at once. */
  traceCall?: ((call: Action, run: () => Promise<unknown>) => Promise<unknown>) | undefined;
  /** The codec's classes, newest first. */
  classes?: ClassRegistration[];
  /** Each tells a `persistJson` that one on this page has written a key. */
  jsonLoaders?: Set<(change: { key: string }) => void>;
  /** Whoever makes this set also follows the page's address, for all of them. */
  urlBindings?: Set<UrlBinding>;
  /** By storage, and then by key. */
  storageSlots?: WeakMap<object, Map<string, StorageSlot>>;
  /** The latest time that a `sync` or a `persist` has made or seen, in microseconds. */
  syncClock?: number;
  /** Told of each `reset`, with the handle's own node, also of one that changes nothing. */
  resetListeners?: Set<(own: GraphNode) => void>;
}

/** Maps each handle's own node to the node that stands for it in the scope. */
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
  /** What the adapters' `toReadable` and `versionOf` gave for the store: all its readers share them. */
  readable?: Handle<T>;
  /** It rises by exactly 1 only for a change that brings no edit in place. */
  version?: Handle<number> | undefined;
}

/** An updater marked `immutable` never edits in place: when it returns its argument, nothing changed. */
export type Updater<T> = ((value: T) => T) & { immutable?: true };

/** A store, as far as the format knows it. */
interface Handle<T = unknown> {
  get(): T;
  subscribe(run: (value: T) => void, invalidate?: () => void): () => void;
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
 * A handle has its own node, and each scope a twin of it. Outside any scope the two are the same.
 * Optional fields are added when a node first needs them.
 */
export interface GraphNode<T = unknown>
  extends Ring, NodeOptions<T>, OwnNodeFields<T>, ScopeNodeFields<T> {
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

  // Meaningful on computed nodes only. An older copy's stores lack them.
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
  /** Scratch space for an older copy's `mark`. */
  nextMarked?: GraphNode | undefined;

  /** Called on turning live. What it returns is called on ceasing to be. */
  start?(node: GraphNode<T>): unknown;
  stop?: unknown;

  // On an autorun, which is a computed node with one subscriber.
  parent?: GraphNode | undefined;
  /** What ends with the current run: the autoruns made in it, then its own cleanup. */
  cleanups?: (() => unknown)[] | undefined;
}

/** On a handle's own node, and so the same in every scope. */
interface OwnNodeFields<T> {
  /** Its twin among the values that the server rendered. */
  rendered?: GraphNode<T>;
  /** A feature keeps its own state in it, which reports and debugging tools leave out. */
  isInternal?: true;

  // Writing. The lists are replaced, never changed, so a write can walk them.
  /** Takes every write, in place of the plain commit. */
  write?(node: GraphNode<T>, value: T): void;
  /** What `write` was before the stages and watchers took its place. */
  apply?(node: GraphNode<T>, value: T): void;
  stages?: readonly Stage<T>[];
  /** The watchers of every scope. */
  watchers?: readonly Watcher[];
  /** On a store or a collection that has a deep view: `value`, with data in place of each view. */
  toData?<Value>(value: Value, previous: unknown): Value;

  // A view holds no value of its own: a field, a collection's item, `keys` or `size`, a combined store.
  /** The handles' nodes that its writes go to. */
  parents?: readonly GraphNode[];
  /** Its value, if each parent had the value that `valueOf` gives. */
  project?(valueOf: (parent: GraphNode) => unknown): T;
  /** The values that its parents, now as `valueOf` gives, need for it to hold `value`. */
  embed?(value: T, valueOf: (parent: GraphNode) => unknown): [GraphNode, unknown][];
  /** On a field, an item or a combined store: where its parents hold each part of its value. */
  sites?(): PathMapping[];
  /** On a lens, whose value has no paths in its parent. */
  isLens?: true;
  /** On a field: where its value lives, and the `set` of its handle. */
  field?: { store: Handle; keys: Path; set: unknown };

  // On a collection.
  keyOf?(item: unknown): unknown;
  /** It keeps itself sorted. */
  sorted?: boolean;
  /** Its items in the current scope, for a writer that has made sure that no stage needs the array. */
  items?: {
    get(key: unknown): unknown;
    /** `undefined` removes. False, with nothing written, if the item's place would depend on a tie. */
    put(key: unknown, item: unknown): boolean;
    /** The `compare` of a sorted collection. */
    compare?: ((a: never, b: never) => number) | undefined;
    /** The live nodes of its items, `keys` and `size`, which no link leads to. */
    liveViews?(): GraphNode[];
  };
  /** On a collection or a combined store: the `set` that reaches its items through no code of the user's. */
  ownSet?: unknown;

  // On a contract.
  contract?: ContractEntry;
  /** How many milliseconds this caller's calls wait. */
  timeout?: number;

  /** On a resource: what hydration and the adapters need of it. */
  resource?: {
    outlook: Handle<LoadState>;
    source(): unknown;
    /**
     * Takes the server's value, as the result for any source that `fits`: `undefined` is maybe.
     * With `isNewer` it also replaces what this page has loaded for that source.
     */
    adopt(value: unknown, fits: (source: unknown) => boolean | undefined, isNewer?: boolean): void;
    /** Aborts the current scope's request, and forgets its value. */
    reset?(): void;
  };
}

/** On the node of one scope. */
interface ScopeNodeFields<T> {
  /** Absent outside any scope. */
  scope?: Scope;
  /** If the scope was given a value for it: a copy that no edit in place can reach. */
  seed?: [T];
  /**
   * In a scope: told of each write, also of one that changes nothing. It hears of a whole value
   * before that is stored, and of a path afterwards. A collection's paths begin with a key.
   */
  onWrite?: ((path: Path, previous: unknown, value: unknown) => void) | undefined;
  /** With its own `equals`: the value that the store had when the pending writes began. */
  before?: [T] | undefined;
  /** Called after a store's value changed, and before anybody is notified. */
  onChange?: ((previous: unknown) => void) | undefined;
  /** The watchers of this scope alone. */
  scopeWatchers?: readonly Watcher[];
  /** The fields that have subscribers, as a tree of their keys. */
  livePaths?: (LivePath & { stop?: () => void }) | undefined;
  /** Its value is the `LoadState` of one resource alone. */
  holdsOutlook?: boolean;

  // Outside sources.
  standing?: Provenance | undefined;
  /** The paths that a `persist` has stopped saving. */
  released?: Path[];
  /** The paths that this page wrote, and that a `persist` saved before it stopped. */
  handedOver?: Path[];
  /** How many syncs and Yjs bindings cover all of its value. */
  syncs?: number;
  hub?: SyncHub | undefined;
  writeTimes?: Set<WriteTimes>;
  /** The parts of it that are synced with all tabs. `own` is the store that was given to `sync`. */
  broadcasts?: Set<{ own: GraphNode; name: string; path: Path }>;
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
  /** It is one of several writes that apply together or not at all. */
  joint?: AtomicWriteGroup | undefined;
}

export interface AtomicWriteGroup {
  /** The handles' nodes that are still to be written, with their new values. */
  ahead: ReadonlyMap<GraphNode, unknown>;
  /** Says that this write was not passed on. If it is later, that goes through the result. */
  hold(): (write: () => void) => void;
}

export interface Write<T> extends Cause {
  value: T;
  previous: T;
}

/** Passes a write on, altered or not, now or later; or drops it by never calling `next`. */
export interface Stage<T> {
  run(write: Write<T>, next: (value: T) => void): void;
  /** On a collection: throws if `run` would refuse this item. It may then stand in for `run`. */
  checkItem?(item: unknown): void;
}

/** Called just before a write that has passed every stage is applied. */
export type Watcher = (item?: ItemWrite) => void;

/**
 * A write to one item of a collection, after which the order is what a Map would have: the item
 * stays where it is, or is new and goes last. Any other write is told to watchers with no argument.
 */
export interface ItemWrite {
  key: unknown;
  /** `undefined` removes the item. */
  value: unknown;
  inPlace: boolean;
}

// Views

/** What a view has at the path `at`, `holder` has at `path`. A collection's paths begin with a key. */
export interface PathMapping {
  holder: GraphNode;
  path: Path;
  at: Path;
}

export type LivePath = PathTrie<LivePathFields>;

export interface LivePathFields {
  /** The children whose value comes from a getter, and so may follow any of their siblings. */
  derived: Set<LivePath>;
  fields: Map<GraphNode, LiveField>;
}

export interface LiveField {
  handle: Handle;
  /** The last in-place edit that may have reached this path. */
  editedAt: number;
}

// Contracts

/** A value that is the same in every scope. */
export interface Unscoped<T> {
  /** A polled node that yields the value. */
  node: GraphNode<T>;
  /** That node in each scope where it is live. Weak, so that a request's scope can be collected. */
  live: Set<WeakRef<GraphNode>>;
}

/** What every caller's handle of one contract shares. Reading its fields starts nothing. */
export interface ContractEntry extends Unscoped<Provider | undefined> {
  name: string;
  /** What `node` yields, whose observers are the handles in use. Absent while nobody provides. */
  provider?: Provider | undefined;
  /** A store's node: the server's value, which takes the place of each caller's fallback. */
  hydrated: GraphNode<ContractSource | undefined>;
  /** The calls and `whenProvided`s that wait for an owner, oldest first. */
  waiting: Set<Waiter>;
  /** An owner has been sent for, so no `load` runs. */
  requested?: boolean | undefined;
}

/** Where a contract's value comes from. */
export interface ContractSource {
  owner: string;
  store: Handle;
  /** The store's value, or `fallback` while that does not match `schema`. */
  read(fallback: unknown, schema: StandardSchema | undefined): unknown;
}

export interface Provider extends ContractSource {
  has(action: string): boolean;
  /** Runs an action as one batch, and returns or throws what it does. */
  call(action: string, args: unknown[]): unknown;
}

/** Whoever takes it out of `waiting` clears its timer, and rejects it if `run` throws. */
export interface Waiter {
  run(provider: Provider): void;
  reject(error: unknown): void;
  timer: ReturnType<typeof setTimeout>;
}

// Resources

export type ResourceStatus = 'idle' | 'loading' | 'ready' | 'error';

export type ResourceState<T, Initial = undefined> =
  | { status: 'idle' | 'loading'; value: T | Initial; error: undefined }
  | { status: 'ready'; value: T; error: undefined }
  | { status: 'error'; value: T | Initial; error: unknown };

/** What a resource is still waiting for. */
export const enum Wait {
  Nothing = 0,
  /** A newer value for the same source. */
  Refresh = 1,
  /** The first value for this source. */
  Value = 2,
}

/** A resource's state, and the longest wait among it and the resources that its source reads. */
export interface LoadState {
  state: ResourceState<unknown, unknown>;
  wait: Wait;
}

// Outside sources

export type Source = 'initial' | 'server' | 'storage' | 'peer';

/** Where each path's value came from. A collection's paths begin with an item's key. */
export interface Provenance {
  /** The highest-ranking source of any part of the value. */
  source: Source;
  /** A private copy of the value after a source last set it. What differs from it was written here. */
  base: unknown;
  /** The paths known to have been written on this page. */
  written: Path[];
  /** Which source supplied which path. */
  claims: { source: Source; path: Path }[];
}

/** One call of `bindUrl`. */
export interface UrlBinding {
  /** Gives the store the page's parameter, if that has changed. */
  load(): void;
  /** Writes the store's value into `url`, if that has changed, and says how it should be recorded. */
  save(url: URL): 'push' | 'replace' | undefined;
}

/** What a `persist` or a `sync` knows of writes. Its store has at `at` what this node has at `path`. */
export interface WriteTimes {
  source: 'storage' | 'peer';
  path: Path;
  at: Path;
  /** By `syncClock`. The symbol `crosstore.order`, as a last key, asks about a collection's order. */
  timeAt(path: Path): number | undefined;
}

export interface ClassRegistration {
  name: string;
  type: abstract new (...args: never[]) => unknown;
  encode(instance: unknown): unknown;
  decode(data: unknown): unknown;
}

/** What the stores on one key of one storage share. */
export interface StorageSlot {
  /** The first is running. One at a time, so answers cannot come out of order. None throws. */
  jobs: (() => void | Promise<void>)[];
  /** Each is told what another store on the page put under the key: `null` if it cleared it. */
  members: Set<(text: string | null) => void | Promise<void>>;
}

/** The protocol, for all the syncs of one store in one scope. A `body` is a message less its envelope. */
export interface SyncHub {
  join(link: SyncLink): void;
  leave(link: SyncLink): void;
  /** Says hello to all peers on the link, or answers one. */
  greet(link: SyncLink, to?: string): void;
  /** Throws, with nothing changed, if the values in the message cannot be decoded. */
  receive(link: SyncLink, body: object, from: string): void;
  /** The page has come out of the back/forward cache. */
  noteReturn(): void;
  /** A peer has answered the first hello of a link, or none has in time. */
  noteReady?(): void;
  /** The names of the links that it has had, if all of them have left. */
  formerNames?(): ReadonlySet<SyncLink['name']> | undefined;
}

/** One call of `sync`, as the hub sees it. */
export interface SyncLink {
  /** Absent from the links of release 0.1. */
  name?: string;
  send(body: object, from: string): void;
  /** `problem` goes after the store's name, and the message of `cause` after that. */
  report(problem: string, cause: unknown): void;
  caughtUp(): void;
}

// Three registered symbols belong to the format too, and are made in data/: `crosstore.absent` stands
// for a missing key, a deep view answers the key `crosstore.plain` with its data, and `globalThis` has
// the WeakSet of what `opaque` marked at `crosstore.opaque`.
