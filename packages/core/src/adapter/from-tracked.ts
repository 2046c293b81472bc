import { batch } from '../runtime/graph/flush';
import { createPolledNode, distrustClock, wake } from '../runtime/graph/polled';
import { perScope } from '../runtime/graph/per-scope';
import { Flag, type GraphNode } from '../runtime/protocol';
import { readableHandle } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';

/** Calls `job` now, and `onChange` when a framework's state that it read changes, until stopped. */
export type Track = (job: () => void, onChange: () => void) => () => void;

/**
 * Makes a read-only store of a framework's own state. Each scope gets its own result of `createRead`.
 * The value is always current, and subscribers hear of changes when the batch ends, or else in a
 * microtask: a framework reports each step of a `sort`.
 *
 * @example
 * const count = fromTracked(() => () => signal.value, track);
 */
export function fromTracked<T>(createRead: () => () => T, track: Track): Readable<T> {
  const current = perScope((): { read(): T; stop?: (() => void) | undefined } => ({
    read: createRead(),
  }));

  const compute = (node: GraphNode<T>): T => {
    const state = current();
    state.stop?.();
    if (!(node.flags & Flag.Live)) {
      distrustClock();
      return state.read();
    }
    let outcome!: () => T;
    state.stop = track(
      () => (outcome = attempt(state.read)),
      () => wakeSoon(node),
    );
    return outcome();
  };

  const start = (): (() => void) => {
    const state = current();
    return () => {
      state.stop?.();
      distrustClock();
    };
  };

  return readableHandle(createPolledNode(compute, start));
}

/** A failure is kept from the framework, which would stop tracking and so miss the recovery. */
function attempt<T>(read: () => T): () => T {
  try {
    const value = read();
    return () => value;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

function wakeSoon(node: GraphNode): void {
  if (node.flags & Flag.Stale) return;
  wake(node);
  // The end of any batch delivers what is queued.
  queueMicrotask(() => batch(() => {}));
}
