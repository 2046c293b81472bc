import { commit } from '../graph/commit';
import { guard } from '../graph/guard';
import { storeError } from '../graph/node';
import { read } from '../graph/read';
import { resolve, runtime, untrack } from '../graph/runtime';
import { subscribe } from '../graph/subscribe';
import type { GraphNode, NodeCarrier } from '../protocol';
import type { Readable, Subscribable, Updater, Writable } from './types';

type Subscribe<T> = Readable<T>['subscribe'] & NodeCarrier<T>;

export function readableHandle<T>(node: GraphNode<T>): Readable<T> {
  return createHandle(node);
}

export function writableHandle<T>(node: GraphNode<T>): Writable<T> {
  return createHandle(node, true) as Writable<T>;
}

// One function makes both kinds: their methods share one closure context, and a call site that
// meets both sees one `get`, which the engine can then inline.
export function createHandle<T>(node: GraphNode<T>, writable?: true): Readable<T> | Writable<T> {
  const get = (): T => {
    guard?.checkRead(node);
    return read(resolve(node));
  };
  const subscribe: Subscribe<T> = (subscribeTo<T>).bind(node);
  subscribe.crosstore = node;
  return writable
    ? { get, subscribe, set: (set<T>).bind(node), update: (update<T>).bind(node) }
    : { get, subscribe };
}

function subscribeTo<T>(
  this: GraphNode<T>,
  run: (value: T) => void,
  invalidate?: () => void,
): () => void {
  guard?.checkRead(this);
  runtime.onLend?.(this);
  return subscribe(resolve(this), run, invalidate);
}

function set<T>(this: GraphNode<T>, value: T): void {
  guard?.checkWrite(this);
  (this.write ?? commit)(resolve(this), value);
}

function update<T>(this: GraphNode<T>, change: Updater<T>): void {
  runUpdate(this, () => {
    // `change` may edit the value in place.
    guard?.checkWrite(this);
    runtime.onLend?.(this, change);
    const value = untrack(() => read(resolve(this)));
    const next = change(value);
    if (next !== value || !change.immutable) set.call(this, next);
  });
}

/** Makes a write that works its value out from the store's. */
export function runUpdate(definition: GraphNode, write: () => void): void {
  (runtime.wrapUpdate?.(definition, write) ?? write)();
}

/** The definition, if the store is ours: made by any copy, spread or not. */
export function findNode<T>(store: Subscribable<T>): GraphNode<T> | undefined {
  return (store.subscribe as Subscribe<T>).crosstore;
}

/** As `findNode`, for a feature that cannot work with another library's store. */
export function requireNode<T>(store: Subscribable<T>, feature: string): GraphNode<T> {
  const node = (store as Subscribable<T> | undefined)?.subscribe && findNode(store);
  if (node) return node;
  throw new TypeError(
    `Crosstore: ${feature}() needs a Crosstore store. Pass one from createStore(), with its own subscribe method.`,
  );
}

export function isWritable<T>(store: Subscribable<T>): store is Writable<T> {
  return typeof (store as Partial<Writable<T>>).set === 'function';
}

/** As `requireNode`, for a feature that writes. */
export function requireWritableNode<T>(store: Subscribable<T>, feature: string): GraphNode<T> {
  const node = requireNode(store, feature);
  if (isWritable(store)) return node;
  throw storeError(node, `is read-only. Give ${feature}() a writable store.`);
}
