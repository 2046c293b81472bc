import { catchUp } from '../features/mutable/follow';
import { PerRead, type Aspect, type Markers, type Place } from '../features/mutable/place';
import { outcomeOf, sameOutcome } from '../features/mutable/track';
import { createView } from '../features/mutable/view';
import { afterBatch } from '../runtime/graph/after-batch';
import { readRendered } from '../runtime/graph/rendered';
import { runtime, untrack } from '../runtime/graph/runtime';
import type { Readable } from '../runtime/store/types';

export type Signal = readonly [track: () => unknown, trigger: () => unknown];

export interface DeepViewOptions<T> {
  /** A store that `toReadable` gave. It may be another one each time. */
  store(): Readable<T>;
  /** Takes each new value. Without it, the view refuses writes. */
  set?(value: T): void;
  /** While true, reads show what the server rendered. */
  isHydrating(): boolean;
  /** Makes one of the framework's signals. Leave it out on a server. */
  createSignal?: (() => Signal) | undefined;
  markers?: Markers;
}

export interface DeepView<T> {
  view: T;
  /** Triggers the signals of what changed. Call when the store changes, and when hydration ends. */
  refresh(): void;
}

interface Reading {
  signal: Signal;
  aspect: Aspect;
  /** The outcome that its readers saw. */
  seen: unknown;
}

/** Equals no outcome, so the next refresh triggers the signal. */
const OUTDATED = /* @__PURE__ */ Symbol();

/**
 * The view that `mutable` gives, with one of a framework's signals behind each thing that is read.
 *
 * @example
 * const { view, refresh } = createDeepView({ store: () => source, isHydrating, createSignal });
 * onCleanup(versionOf(source).subscribe(refresh));
 */
export function createDeepView<T>(options: DeepViewOptions<T>): DeepView<T> {
  const { store, set, isHydrating, createSignal, markers } = options;
  const readings = new PerRead<Reading>();
  const changed = new Set<Place>();
  let isRefreshDue = false;

  const onRead = (place: Place, aspect: Aspect, key: unknown): void => {
    const byKey = readings.of(place, aspect);
    let reading = byKey.get(key);
    if (!reading) {
      reading = { signal: createSignal!(), aspect, seen: outcomeOf(place, aspect, key) };
      byKey.set(key, reading);
    } else if (changed.has(place) && !isCurrent(reading, place, key)) reading.seen = OUTDATED;
    reading.signal[0]();
    if (changed.size) refreshAfterBatch();
  };

  const onWrite = (place: Place, key: unknown): void => {
    // After a refused write, an input shows a value that the store does not have.
    const reading = readings.of(place, 'value').get(key);
    if (reading) reading.seen = OUTDATED;
    changed.add(place);
    // Inside a batch the notification comes later, but the writer must read what it just wrote.
    refresh();
    refreshAfterBatch();
  };

  /** If the batch takes back what readers have seen, the store will notify nobody. */
  const refreshAfterBatch = (): void => {
    if (!runtime.depth || isRefreshDue) return;
    isRefreshDue = true;
    afterBatch(() => {
      isRefreshDue = false;
      refresh();
    });
  };

  const [view, tree] = createView({
    store,
    set: set as ((value: unknown) => void) | undefined,
    shown: () => (isHydrating() ? readRendered(store().get) : store().get()),
    markers,
    ...(createSignal && { onRead, onWrite, onChange: (place) => changed.add(place) }),
  });

  const refresh = (): void => {
    catchUp(tree());
    const due: Signal[] = [];
    for (const place of changed) {
      for (const byKey of readings.all(place)) {
        for (const [key, reading] of byKey) {
          if (isCurrent(reading, place, key)) continue;
          // Whoever still wants it reads it again, so keys that come and go leave nothing behind.
          byKey.delete(key);
          due.push(reading.signal);
        }
      }
    }
    changed.clear();
    untrack(() => due.forEach(([, trigger]) => trigger()));
  };

  return { view: view as T, refresh };
}

function isCurrent({ seen, aspect }: Reading, place: Place, key: unknown): boolean {
  return sameOutcome(seen, outcomeOf(place, aspect, key));
}
