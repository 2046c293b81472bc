import { updateTree } from '../features/mutable/update-tree';
import { PerRead, type ReadKind, type Markers, type ViewNode } from '../features/mutable/view-node';
import { resultOfRead, sameResult } from '../features/mutable/track';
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
  readKind: ReadKind;
  /** The result that its readers saw. */
  seen: unknown;
}

/** Equals no result, so the next refresh triggers the signal. */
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
  const changed = new Set<ViewNode>();
  let isRefreshDue = false;

  const onRead = (node: ViewNode, readKind: ReadKind, key: unknown): void => {
    const byKey = readings.of(node, readKind);
    let reading = byKey.get(key);
    if (!reading) {
      reading = { signal: createSignal!(), readKind, seen: resultOfRead(node, readKind, key) };
      byKey.set(key, reading);
    } else if (changed.has(node) && !isCurrent(reading, node, key)) reading.seen = OUTDATED;
    reading.signal[0]();
    if (changed.size) refreshAfterBatch();
  };

  const onWrite = (node: ViewNode, key: unknown): void => {
    // After a refused write, an input shows a value that the store does not have.
    const reading = readings.of(node, 'value').get(key);
    if (reading) reading.seen = OUTDATED;
    changed.add(node);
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
    ...(createSignal && { onRead, onWrite, onChange: (node) => changed.add(node) }),
  });

  const refresh = (): void => {
    updateTree(tree());
    const due: Signal[] = [];
    for (const node of changed) {
      for (const byKey of readings.all(node)) {
        for (const [key, reading] of byKey) {
          if (isCurrent(reading, node, key)) continue;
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

function isCurrent({ seen, readKind }: Reading, node: ViewNode, key: unknown): boolean {
  return sameResult(seen, resultOfRead(node, readKind, key));
}
