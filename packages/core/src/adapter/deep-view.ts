import { shallowEqual } from '../data/shallow-equal';
import { afterBatch } from '../graph/after-batch';
import { readRendered } from '../graph/rendered';
import { runtime, untrack } from '../graph/runtime';
import { catchUp } from '../mutable/follow';
import { PerRead, type Aspect, type Marker, type Place } from '../mutable/place';
import { outcomeOf } from '../mutable/track';
import { createView } from '../mutable/view';
import type { Readable } from '../store/types';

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
  /** Keys that the framework reads to learn what an object is, with the answers. */
  markers?: ReadonlyMap<PropertyKey, Marker>;
}

export interface DeepView<T> {
  view: T;
  /** Triggers the signals of what changed. Call when the store changes, and when hydration ends. */
  refresh(): void;
}

interface Reading {
  signal: Signal;
  aspect: Aspect;
  /** What its readers saw, if they all saw the same. */
  seen: unknown[] | undefined;
}

/**
 * The view that `mutable` gives, with one of a framework's signals behind each thing that is read.
 *
 * @example
 * const { view, refresh } = createDeepView({ store: () => source, isHydrating, createSignal });
 * onCleanup(watchStore(source, refresh));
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
    } else if (changed.has(place) && !isCurrent(reading, place, key)) reading.seen = undefined;
    reading.signal[0]();

    // If the batch takes back what was read here, the store will notify nobody.
    if (changed.size && runtime.depth && !isRefreshDue) {
      isRefreshDue = true;
      afterBatch(() => {
        isRefreshDue = false;
        refresh();
      });
    }
  };

  const [view, tree] = createView({
    store,
    set: set as ((value: unknown) => void) | undefined,
    shown: () => (isHydrating() ? readRendered(store().get) : store().get()),
    markers,
    ...(createSignal && { onRead, onChange: (place) => changed.add(place) }),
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
  return shallowEqual(seen, outcomeOf(place, aspect, key));
}
