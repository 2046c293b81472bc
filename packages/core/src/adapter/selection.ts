import { isMap, isSet } from '../data/kind';
import { copyIfPlain, isObject, isPlainObject, same, type Dictionary } from '../data/plain';
import { shallowEqual } from '../data/shallow-equal';
import { PLAIN } from '../data/unwrap';
import { createNode } from '../runtime/graph/node';
import { read } from '../runtime/graph/read';
import { resolve, runtime, untrack } from '../runtime/graph/runtime';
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

/** Most selectors read no other store, and leave their tracker unused for the next. */
let spareTracker: GraphNode<number> | undefined;

/**
 * The memory and the subscription of one reader. Its stores are those that `toReadable` gives.
 *
 * @example
 * const selection = new Selection<string>();
 * selection.update = () => {
 *   do show(selection.select(source, (user) => user.name).get());
 *   while (selection.follow(source));
 * };
 */
export class Selection<S> {
  /** Called when a store that it follows has changed. */
  update?(): void;
  /** Called before every `update` of that batch. Set it before `follow`. */
  declare invalidate?: (() => void) | undefined;

  // Fields, not closures: a write to a long list costs what it takes to fetch each reader.
  #snapshot: (Snapshot<S> & { value?: S }) | undefined;
  /** What the selector returned for the snapshot. */
  #selected!: S;
  /** A shallow copy of that, which no edit in place can reach. */
  #content: unknown;
  #editSeen = 0;
  #versionSeen = 0;
  /** Stands in for the store's version if the selector read other stores. */
  #tracker: GraphNode<number> | undefined;
  #followed: GraphNode<number> | undefined;
  #stop: (() => void) | undefined;
  /** Skips a subscription's first call. Made in `follow`, it would cost each call a context. */
  readonly #notify = (): void => this.#stop && this.update!();

  /** Returns the last snapshot again if nothing changed. It never throws, and is never tracked. */
  select<T>(
    store: Readable<T>,
    selector?: Selector<T, S>,
    equals: Equals<S> = selector ? showsTheSame : same,
  ): Snapshot<S> {
    let snapshot = this.#snapshot;
    const { observer } = runtime;
    const version = resolve(versionNodeOf(store));
    const tracker = spareTracker ?? createNode(0, expire);
    this.#tracker = spareTracker = runtime.observer = undefined;
    this.#versionSeen = read(version);
    try {
      const state = store.get();
      tracker.runId = ++runtime.ticks;
      runtime.observer = tracker;
      const next = selector ? selector(state) : (state as unknown as S);
      const lastEdit = version.editSeen + tracker.editSeen;
      const edited = lastEdit !== this.#editSeen && isObject(next);
      this.#editSeen = lastEdit;
      // After an edit in place `equals` would compare the new content with itself. Only a plain
      // object or array of primitives can be shown to hide no edit.
      if (
        snapshot === undefined ||
        !(edited
          ? shallowEqual(this.#content, next) && !Object.values(next).some(isObject)
          : equals(this.#selected, next))
      ) {
        // Memoised children and dependency lists go by identity, so an edited object needs a new one.
        const isRepeat = edited && (next === this.#selected || next === snapshot?.get());
        this.#selected = next;
        this.#content =
          selector && (isPlainObject(next) ? { ...next } : Array.isArray(next) && [...next]);
        this.#snapshot = snapshot = { value: isRepeat ? copyIfPlain(next) : next, get };
      }
    } catch (error) {
      snapshot = {
        failed: true,
        get() {
          throw error;
        },
      };
    }
    if (tracker.sources === undefined) spareTracker = tracker;
    else {
      read(version);
      tracker.flags = Flag.Stale;
      tracker.scope = version.scope!;
      // Where `mutable` looks for the views that were returned.
      tracker.given = this.#selected as number;
      this.#tracker = tracker;
    }
    runtime.observer = observer;
    return snapshot;
  }

  /** Whether the store, or another that the selector read, has changed since the last `select`. */
  changed(store: Readable<unknown>): boolean {
    return untrack(
      () =>
        read(resolve(versionNodeOf(store))) !== this.#versionSeen ||
        !!(this.#tracker && read(this.#tracker)),
    );
  }

  /**
   * Subscribes to the store and those that the selector of `leader` last read, or with no store to
   * nothing. Returns true if that was too late for a change, so that the reader must select again.
   */
  follow(store?: Readable<unknown>, leader: Selection<S> = this): boolean | undefined {
    const version = store && (leader.#tracker ?? resolve(versionNodeOf(store)));
    if (version === this.#followed) return;
    const stopLast = this.#stop;
    this.#followed = version;
    this.#stop = undefined;
    // The new subscription comes first, so that a store in both is not stopped and started.
    this.#stop = version && subscribe(version, this.#notify, this.invalidate);
    stopLast?.();
    return store && leader.changed(store);
  }
}

/** The `select` of a new `Selection`, for a reader that makes its own subscriptions. */
export function createSelection<S>(): Selection<S>['select'] {
  const selection = new Selection<S>();
  return selection.select.bind(selection);
}

/** Shared by the snapshots, of which a list has one a row. */
function get<S>(this: { value: S }): S {
  return this.value;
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
    Object.is(a, b) ||
    (shallowEqual(a, b) &&
      !(a as Dictionary)[PLAIN] &&
      (!(isMap(a) || isSet(a)) || shallowEqual([...a.keys()], [...(b as typeof a).keys()])))
  );
}
