import { hasMethod } from '../../data/kind';
import { isObject } from '../../data/plain';
import { refuseEndlessLoop } from '../../runtime/graph/commit';
import { inheritEdit, markEdited } from '../../runtime/graph/edits-in-place';
import { batch } from '../../runtime/graph/flush';
import { createPolledNode, distrustClock, wake } from '../../runtime/graph/polled';
import { report, runtime, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { findNode, readableHandle } from '../../runtime/store/handle';
import type { Readable, Subscribable } from '../../runtime/store/types';
import { externals } from './slots';

type Teardown = (() => void) | { unsubscribe(): void };

/** How Redux and Zustand, TanStack Query and Apollo, and XState give their immutable state. */
const STATE_GETTERS = ['getState', 'getCurrentResult', 'getSnapshot'] as const;

/** A Redux or Zustand store. */
interface StateContainer<T> {
  getState(): T;
  subscribe(listener: () => void): Teardown;
}

interface Observable<T> {
  subscribe(observer: { next(value: T): void; error(error: unknown): void }): Teardown;
  pipe: unknown;
}

type External<T> = Subscribable<T> & { pipe?: unknown } & Partial<
    Record<(typeof STATE_GETTERS)[number] | 'getValue' | 'get', () => T>
  >;

/** What one scope knows of the source. */
interface SourceState<T> {
  latest: T;
  /** Whether the source has called the current subscriber. */
  hasEmitted?: boolean;
  isConnected: boolean;
  editedAt: number;
}

/**
 * Makes a store of a Svelte-contract store, an RxJS observable, a Redux or Zustand store, a query
 * observer or an actor. It is subscribed to the source only while it has subscribers itself.
 * `initial` is its value until a source that has none yet gives one.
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
  const source = external as External<T>;
  if (hasMethod(external, '$subscribe')) {
    throw new TypeError(
      'Crosstore: fromExternal() cannot follow a Pinia store. Use fromVue(() => store.$state), from @crosstore/vue.',
    );
  }
  if (!hasMethod(external, 'subscribe')) {
    throw new TypeError(
      'Crosstore: fromExternal() needs a source with a subscribe method. Pass the store or observable itself, not its value.',
    );
  }
  const ownNode = findNode(source);
  if (ownNode) return readableHandle(ownNode);

  const getState = STATE_GETTERS.map((name) => source[name]).find(Boolean);
  const getCurrent = getState ?? source.getValue;
  const states = new WeakMap<GraphNode<T>, SourceState<T>>();
  const stateOf = (node: GraphNode<T>): SourceState<T> => {
    if (!states.has(node)) {
      states.set(node, { latest: initial as T, isConnected: false, editedAt: 0 });
      (externals.nodes ??= new WeakSet()).add(node);
    }
    return states.get(node)!;
  };

  const follow = (
    state: SourceState<T>,
    onValue?: (value: T, previous: T) => void,
  ): (() => void) => {
    state.hasEmitted = false;
    return connect(source, (value) => {
      const previous = state.latest;
      state.latest = value;
      state.hasEmitted = true;
      onValue?.(value, previous);
    });
  };

  const compute = (node: GraphNode<T>): T => {
    const state = stateOf(node);
    inheritEdit(node, state.editedAt);
    if (!state.isConnected) distrustClock();
    return untrack(() => {
      if (getCurrent) return getCurrent.call(source);
      if (!state.isConnected) follow(state)();
      // TanStack Store has `get`, and calls a subscriber only on a change.
      return !state.hasEmitted && source.get?.length === 0 ? source.get() : state.latest;
    });
  };

  const start = (node: GraphNode<T>): (() => void) => {
    const state = stateOf(node);
    const disconnect = follow(state, (value, previous) => {
      // On the Svelte contract, the same object again means that it was edited in place.
      if (!getState && isObject(value)) {
        if (state.isConnected && value === previous) state.editedAt = ++runtime.ticks;
        // Nobody was listening, so it may have been: readers look again, but no copy is made.
        if (!state.isConnected && value === node.given) markEdited(node);
      }
      try {
        refuseEndlessLoop(node);
      } catch (error) {
        return report(error);
      }
      batch(() => wake(node));
    });
    state.isConnected = true;
    return () => {
      state.isConnected = false;
      distrustClock();
      disconnect();
    };
  };

  return readableHandle(createPolledNode(compute, start));
}

function connect<T>(source: External<T>, next: (value: T) => void): () => void {
  // RxJS throws an error that nobody handles from a timer, which ends a server's process.
  const teardown = source.pipe
    ? (source as unknown as Observable<T>).subscribe({ next, error: report })
    : source.subscribe(next);
  return typeof teardown === 'function' ? teardown : () => teardown.unsubscribe();
}
