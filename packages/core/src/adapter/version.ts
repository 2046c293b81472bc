import { afterBatch } from '../runtime/graph/after-batch';
import { runtime, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/shared-format';
import { computed } from '../runtime/store/computed';
import { findNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';

/** A store's readers share one version, so a write costs the graph the same for 10,000 as for one. */
const versions = /* @__PURE__ */ new WeakMap<GraphNode, Readable<number>>();

/**
 * A number that changes with everything that a reader must hear of: a new value, an edit in place,
 * a failure and a recovery. It never fails itself. The store's failure is left for the reader to
 * meet, since the component that would show it may be about to go.
 *
 * @example
 * const stop = versionOf(source).subscribe(() => component.scheduleUpdate());
 */
export function versionOf(store: Readable<unknown>): Readable<number> {
  const own = findNode(store)!;
  let version = versions.get(own);
  if (!version) {
    let changes = 0;
    version = computed(() => {
      try {
        store.get();
      } catch {
        // The failed read made the store a dependency all the same.
      }
      return changes++;
    });
    versions.set(own, version);
    // An idle computed store holds the last value that it read, so it goes with its last reader.
    findNode(version)!.start = () => () => versions.delete(own);
  }
  return version;
}

/**
 * For a reader that keeps what it reads now. Inside a batch that value may yet be taken back, which
 * notifies no subscriber. So `run` is called when the batch ends, if the store has changed by then.
 *
 * @example
 * cache = source.get();
 * recheckAfterBatch(source, () => (cache = source.get()));
 */
export function recheckAfterBatch(store: Readable<unknown>, run: () => void): void {
  if (!runtime.depth) return;
  const { get } = versionOf(store);
  const seen = untrack(get);
  afterBatch(() => get() === seen || run());
}
