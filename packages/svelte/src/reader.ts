import { untrack, type Readable, type Subscribable } from '@crosstore/core';
import {
  createSelection,
  currentScope,
  readRendered,
  toReadable,
  versionOf,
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
  const select = createSelection<S>();
  let watched = toReadable(store);

  // Another library's store stays current only while it is subscribed to.
  const source = (): Readable<T> =>
    watchers.size && !isServer() ? watched : (watched = toReadable(store));

  function read(asRendered?: unknown): Snapshot<S> {
    // A reader at module level serves every request, so on a server it remembers nothing.
    const job = (): Snapshot<S> =>
      (isServer() ? createSelection<S>() : select)(source(), selector, equals);
    return asRendered ? readRendered(job) : untrack(job);
  }

  function watch(run: (snapshot: Snapshot<S>) => void, invalidate?: () => void): () => void {
    const hydration = currentHydration();
    /** Cleared when a run is owed, whatever the next snapshot is. */
    let shown: Snapshot<S> | undefined;
    const version = isServer() ? undefined : versionOf(source());
    const refresh = (force?: boolean): void => {
      if (!watchers.has(refresh)) return;
      // In a batch, what is shown now may be taken back. Having been read, the version will say so.
      if (version) untrack(version.get);
      const next = read(hydrations.has(refresh));
      if (force || next !== shown) run((shown = next));
    };
    const warn = (): void => {
      if (read(hydrations.has(refresh)) === shown) return;
      shown = undefined;
      invalidate!();
    };
    const stops: (() => unknown)[] = [
      () => watchers.delete(refresh),
      () => hydrations.delete(refresh),
    ];
    const stop = (): void => stops.splice(0).forEach((each) => each());

    watchers.set(refresh, currentScope());
    if (hydration) hydrations.set(refresh, hydration);
    try {
      if (version) stops.push(version.subscribe(() => refresh(), invalidate && warn));
      else refresh();
    } catch (error) {
      stop();
      throw error;
    }

    // A selector may read props and state, which change without the store.
    const selections = selector && !isServer() && runesBridge('toStore')?.(read);
    if (selections) stops.push(selections.subscribe(() => refresh()));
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
