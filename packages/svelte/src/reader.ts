import { batch, untrack, type Readable, type Subscribable } from '@crosstore/core';
import {
  currentScope,
  readRendered,
  Selection,
  toReadable,
  type Equals,
  type Selector,
  type Snapshot,
} from '@crosstore/core/adapter';
import { currentHydration, isServer } from './hydration';
import { runesBridge } from './runes';

export interface Reader<T, S> {
  source(): Readable<T>;
  read(asRendered?: unknown): Snapshot<S>;
  /** While a watcher shows what the server rendered, a promise of the end of that. */
  hydration(): Promise<void> | undefined;
  /** Calls `run` now and with each new snapshot, failed ones too. */
  watch(run: (snapshot: Snapshot<S>) => void, invalidate?: () => void): () => void;
  /** Tells the watchers of a change at once; with `force`, even if there was none. */
  refresh(force?: boolean): void;
}

/** Follows one selection of a store, for any number of watchers. */
export function createReader<T, S>(
  store: Subscribable<T>,
  selector?: Selector<T, S>,
  equals?: Equals<S>,
): Reader<T, S> {
  const watchers = new Map<(force?: boolean) => void, unknown>();
  const hydrations = new Map<unknown, Promise<void>>();
  const selection = new Selection<S>();
  let watched = toReadable(store);

  // Another library's store stays current only while it is subscribed to.
  const source = (): Readable<T> =>
    watchers.size && !isServer() ? watched : (watched = toReadable(store));

  function read(asRendered?: unknown): Snapshot<S> {
    // A reader at module level serves every request, so on a server it remembers nothing.
    const job = (): Snapshot<S> =>
      (isServer() ? new Selection<S>() : selection).select(source(), selector, equals);
    return asRendered ? readRendered(job) : job();
  }

  function watch(run: (snapshot: Snapshot<S>) => void, invalidate?: () => void): () => void {
    const hydration = currentHydration();
    /** Cleared when a run is owed, whatever the next snapshot is. */
    let shown: Snapshot<S> | undefined;
    const refresh = (force?: boolean): void => {
      if (!watchers.has(refresh)) return;
      const isHydrating = hydrations.has(refresh);
      const next = read(isHydrating);
      if (!isHydrating && follow(watched)) return refresh(force);
      if (force || next !== shown) run((shown = next));
    };
    const warn = (): void => {
      if (read(hydrations.has(refresh)) === shown) return;
      shown = undefined;
      invalidate!();
    };
    const follower = new Selection<S>();
    follower.update = refresh;
    follower.invalidate = invalidate && warn;
    const follow = (store?: Readable<T>): unknown =>
      !isServer() && follower.follow(store, selection);
    let stopSelecting: (() => void) | undefined;
    const stop = (): void => {
      watchers.delete(refresh);
      hydrations.delete(refresh);
      follow();
      stopSelecting?.();
    };

    const followed = source();
    watchers.set(refresh, currentScope());
    if (hydration) hydrations.set(refresh, hydration);
    try {
      // What the first `run` writes is delivered after it, as for any subscriber.
      batch(() => {
        follow(followed);
        untrack(refresh);
      });
    } catch (error) {
      stop();
      throw error;
    }

    // A selector may read props and state, which change without the store. Even with the same result
    // it may then read other stores, so each run gives a new array.
    if (selector && !isServer())
      stopSelecting = runesBridge('toStore')?.(() => [read()]).subscribe(() => refresh());
    void hydration?.then(() => {
      hydrations.delete(refresh);
      refresh();
    });
    return stop;
  }

  return {
    source,
    read,
    hydration: () => hydrations.values().next().value,
    watch,
    refresh(force) {
      for (const [refresh, scope] of watchers) if (scope === currentScope()) refresh(force);
    },
  };
}
