import { isObject } from '../../data/plain';
import { markEdited } from '../../runtime/graph/accept';
import { refuseEndlessLoop } from '../../runtime/graph/commit';
import { batch } from '../../runtime/graph/flush';
import { createPolledNode, distrustClock, inheritEdit, wake } from '../../runtime/graph/polled';
import { report, runtime, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/shared-format';
import { findNode, readableHandle } from '../../runtime/store/handle';
import type { Readable, Subscribable } from '../../runtime/store/types';

type Teardown = (() => void) | { unsubscribe(): void };

/** A Redux or Zustand store. */
interface StateContainer<T> {
  getState(): T;
  subscribe(listener: () => void): Teardown;
}

interface Observable<T> {
  subscribe(observer: { next(value: T): void; error(error: unknown): void }): Teardown;
  pipe: unknown;
}

type Source<T> = Subscribable<T> & { getState?(): T; getValue?(): T; pipe?: unknown };

/** What one scope knows of the source. */
interface Feed<T> {
  latest: T;
  connected: boolean;
  editedAt: number;
}

/**
 * Makes a store of a Svelte-contract store, an RxJS observable, or a Redux or Zustand store. It is
 * subscribed to the source only while it has subscribers itself. `initial` is its value until a
 * source that has none yet gives one.
 *
 * @example
 * const state = fromExternal(reduxStore);
 * const userName = computed(() => state.get().user.name);
 */
export function fromExternal<T>(source: StateContainer<T>): Readable<T>;
export function fromExternal<T>(source: Subscribable<T> & { getValue(): T }): Readable<T>;
export function fromExternal<T>(
  source: Subscribable<T> & { pipe: unknown },
): Readable<T | undefined>;
export function fromExternal<T>(source: Subscribable<T>): Readable<T>;
export function fromExternal<T, I = T>(source: Subscribable<T>, initial: I): Readable<T | I>;
export function fromExternal<T>(external: unknown, initial?: T): Readable<T> {
  const source = external as Source<T>;
  if (typeof source?.subscribe !== 'function') {
    throw new TypeError(
      'Crosstore: fromExternal() needs a source with a subscribe method. Pass the store or observable itself, not its value.',
    );
  }
  const ownNode = findNode(source);
  if (ownNode) return readableHandle(ownNode);

  const getCurrent = source.getState ?? source.getValue;
  const feeds = new WeakMap<GraphNode<T>, Feed<T>>();
  const feedOf = (node: GraphNode<T>): Feed<T> => {
    if (!feeds.has(node)) feeds.set(node, { latest: initial as T, connected: false, editedAt: 0 });
    return feeds.get(node)!;
  };

  const compute = (node: GraphNode<T>): T => {
    const feed = feedOf(node);
    inheritEdit(node, feed.editedAt);
    if (!feed.connected) distrustClock();
    return untrack(() => {
      if (getCurrent) return getCurrent.call(source);
      if (!feed.connected) connect(source, (value) => (feed.latest = value))();
      return feed.latest;
    });
  };

  const start = (node: GraphNode<T>): (() => void) => {
    const feed = feedOf(node);
    const disconnect = connect(source, (value) => {
      // On the Svelte contract, the same object again means that it was edited in place.
      if (!source.getState && isObject(value)) {
        if (feed.connected && value === feed.latest) feed.editedAt = ++runtime.ticks;
        // Nobody was listening, so it may have been: readers look again, but no copy is made.
        if (!feed.connected && value === node.given) markEdited(node);
      }
      feed.latest = value;
      try {
        refuseEndlessLoop(node);
      } catch (error) {
        return report(error);
      }
      batch(() => wake(node));
    });
    feed.connected = true;
    return () => {
      feed.connected = false;
      distrustClock();
      disconnect();
    };
  };

  return readableHandle(createPolledNode(compute, start));
}

function connect<T>(source: Source<T>, next: (value: T) => void): () => void {
  // RxJS throws an error that nobody handles from a timer, which ends a server's process.
  const teardown = source.pipe
    ? (source as unknown as Observable<T>).subscribe({ next, error: report })
    : source.subscribe(next);
  return typeof teardown === 'function' ? teardown : () => teardown.unsubscribe();
}
