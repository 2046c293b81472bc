import { isMap, isSet } from '../data/kind';
import { copyIfPlain, isObject, isPlainObject, same, type Dictionary } from '../data/plain';
import { shallowEqual } from '../data/shallow-equal';
import { PLAIN } from '../data/unwrap';
import { createNode } from '../runtime/graph/node';
import { peek, read } from '../runtime/graph/read';
import { runtime } from '../runtime/graph/runtime';
import { subscribe } from '../runtime/graph/subscribe';
import { Flag, type GraphNode } from '../runtime/protocol';
import type { Readable } from '../runtime/store/types';
import { versionNodeOf } from './version';

export type Selector<T, S> = (value: T) => S;
export type Equals<S> = (previous: S, next: S) => boolean;

/**
 * What a reader should show. It is a new object exactly when the reader must update, which the value
 * alone cannot say: a Map that was edited in place is still the same Map.
 */
export interface Snapshot<S> {
  /** Returns the value, or throws what the selector or the store threw. */
  get(): S;
  failed?: true;
}

/** The memory of one reader. Its stores are those that `toReadable` gives. */
export interface Selection<S> {
  /** Returns the last snapshot again if nothing changed. It never throws, and is never tracked. */
  <T>(store: Readable<T>, selector?: Selector<T, S>, equals?: Equals<S>): Snapshot<S>;
  /** Whether the store, or another that the selector read, has changed since the last call. */
  changed(store: Readable<unknown>): boolean;
  /** Makes a subscription of `run`, which follows nothing yet. */
  watch(run: () => void, invalidate?: () => void): Follow;
}

/**
 * Moves a subscription to the store and those that the selector last read, or with no store ends it.
 * Returns true if it moved too late for a change, so that the reader must select again.
 */
export type Follow = (store?: Readable<unknown>) => boolean | undefined;

/** Most selectors read no other store, and leave their tracker unused for the next. */
let spareTracker: GraphNode<number> | undefined;

/**
 * Makes the memory of one reader.
 *
 * @example
 * const select = createSelection<string>();
 * const follow = select.watch(update);
 * function update() {
 *   show(select(source, (user) => user.name).get());
 *   if (follow(source)) update();
 * }
 */
export function createSelection<S>(): Selection<S> {
  let snapshot: Snapshot<S> | undefined;
  let editSeen: number;
  /** What the selector returned for `snapshot`. */
  let selected: S;
  /** A shallow copy of that, which no edit in place can reach. */
  let content: S | undefined;
  /** Stands in for the store's version if the selector read other stores. */
  let ownVersion: GraphNode<number> | undefined;
  let versionSeen: number;

  const select: Selection<S> = (store, selector, equals = selector ? showsTheSame : same) => {
    const { observer } = runtime;
    const version = versionNodeOf(store);
    const tracker = spareTracker ?? createNode(0, expire);
    spareTracker = runtime.observer = undefined;
    versionSeen = read(version);
    try {
      const state = store.get();
      tracker.runId = ++runtime.ticks;
      runtime.observer = tracker;
      const next = selector ? selector(state) : (state as unknown as S);
      const lastEdit = version.editSeen + tracker.editSeen;
      const edited = lastEdit !== editSeen && isObject(next);
      editSeen = lastEdit;
      // After an edit in place `equals` would compare the new content with itself.
      if (snapshot !== undefined && (edited ? isUntouched(content, next) : equals(selected, next)))
        return snapshot;

      // Memoised children and dependency lists go by identity, so an edited object needs a new one.
      const isRepeat = edited && snapshot && (next === selected || next === snapshot.get());
      selected = next;
      content = selector && (isPlainObject(next) ? { ...next } : copyIfPlain(next));
      return (snapshot = snapshotOf(isRepeat ? copyIfPlain(next) : next));
    } catch (error) {
      snapshot = undefined;
      return {
        failed: true,
        get() {
          throw error;
        },
      };
    } finally {
      ownVersion = tracker.sources && tracker;
      if (ownVersion === undefined) spareTracker = tracker;
      else {
        read(version);
        tracker.flags = Flag.Stale;
        tracker.scope = version.scope!;
        // Where `mutable` looks for the views that were returned.
        tracker.given = selected as number;
      }
      runtime.observer = observer;
    }
  };

  select.changed = (store) =>
    peek(versionNodeOf(store)) !== versionSeen || !!(ownVersion && peek(ownVersion));

  select.watch = (run, invalidate) => {
    let followed: GraphNode<number> | undefined;
    let stop: (() => void) | undefined;
    return (store) => {
      const version = store && (ownVersion ?? versionNodeOf(store));
      if (version === followed) return;
      const stopLast = stop;
      followed = version;
      stop = undefined;
      // The new subscription comes first, so that a store in both is not stopped and started.
      stop = version && subscribe(version, () => stop && run(), invalidate);
      stopLast?.();
      return store && select.changed(store);
    };
  };

  return select;
}

/** Apart from `select`, which would otherwise allocate this closure's context on every call. */
function snapshotOf<S>(value: S): Snapshot<S> {
  return { get: () => value };
}

/** A tracker's `compute`: one of its sources has changed. It holds them all until it is replaced. */
function expire(): number {
  const tracker = runtime.observer!;
  for (let link = tracker.sources; link; link = link.nextSource) tracker.cursor = link;
  return 1;
}

/**
 * `shallowEqual`, but a list that is made from a Map or a Set shows its order too. And a view of
 * `mutable` has today's content, not what was shown.
 */
function showsTheSame(a: unknown, b: unknown): boolean {
  return (
    same(a, b) ||
    (shallowEqual(a, b) &&
      !(a as Dictionary)[PLAIN] &&
      (!(isMap(a) || isSet(a)) || shallowEqual([...a.keys()], [...(b as typeof a).keys()])))
  );
}

/** Only a plain object or array of primitives can be shown to hide no edit. */
function isUntouched(content: unknown, next: unknown): boolean {
  return (
    copyIfPlain(next) !== next &&
    shallowEqual(content, next) &&
    !Object.values(next as object).some(isObject)
  );
}
