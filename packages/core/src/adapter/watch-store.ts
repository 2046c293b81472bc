import { afterBatch } from '../graph/after-batch';
import { runtime, untrack } from '../graph/runtime';
import { computed } from '../store/computed';
import type { Readable } from '../store/types';

/**
 * Subscribes `run` to everything that a reader must hear of: a new value, an edit in place, a
 * failure and a recovery. It is called at once too. A failure is not reported, but left for the
 * reader to meet, since the component that would show it may be about to go.
 *
 * @example
 * const stop = watchStore(source, () => component.scheduleUpdate());
 */
export function watchStore(
  store: Readable<unknown>,
  run: () => void,
  invalidate?: () => void,
): () => void {
  return changesOf(store).subscribe(run, invalidate);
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
  const { get } = changesOf(store);
  const seen = untrack(get);
  afterBatch(() => get() === seen || run());
}

function changesOf(store: Readable<unknown>): Readable<number> {
  let changes = 0;
  return computed(() => {
    try {
      store.get();
    } catch {
      // The failed read made the store a dependency all the same.
    }
    return changes++;
  });
}
