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
  let changes = 0;
  return computed(() => {
    try {
      store.get();
    } catch {
      // The failed read made the store a dependency all the same.
    }
    return changes++;
  }).subscribe(run, invalidate);
}
