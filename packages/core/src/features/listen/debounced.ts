import { inheritEdit } from '../../runtime/graph/edits-in-place';
import { batch } from '../../runtime/graph/flush';
import { createNode } from '../../runtime/graph/node';
import { createPolledNode, wake } from '../../runtime/graph/polled';
import { resolve } from '../../runtime/graph/runtime';
import { subscribe } from '../../runtime/graph/subscribe';
import type { GraphNode } from '../../runtime/protocol';
import { readableHandle, requireNode } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { checkDelay, createPacer } from './pacer';

type Outcome<T> = { value: T; editedAt: number } | { error: unknown };

/**
 * A store that takes another's value once it has stopped changing for `ms` milliseconds. With no
 * subscriber, no timer runs and `get()` is the source's value.
 *
 * @example
 * const query = debounced(text, 300);
 * const isTyping = computed(() => text.get() !== query.get());
 */
export function debounced<T>(store: Readable<T>, ms: number): Readable<T> {
  const source = requireNode(store, 'debounced');
  checkDelay(source, ms);

  // A source that throws tells its subscribers nothing, and its error must wait like a value.
  const outcome = createNode<Outcome<T>>(undefined as never, () => {
    try {
      return { value: store.get(), editedAt: resolve(source).editedAt };
    } catch (error) {
      return { error };
    }
  });
  /** What each live node shows: there is one for each scope that has a subscriber. */
  const shown = new WeakMap<GraphNode, Outcome<T>>();

  const compute = (node: GraphNode<T>): T => {
    const settled = shown.get(node);
    if (!settled) return store.get();
    if ('error' in settled) throw settled.error;
    inheritEdit(node, settled.editedAt);
    return settled.value;
  };

  const start = (node: GraphNode<T>): (() => void) => {
    let latest: Outcome<T>;
    const settle = (): void => {
      shown.set(node, latest);
      batch(() => wake(node));
    };
    const pacer = createPacer(settle, { debounce: ms }, source);
    const unsubscribe = subscribe(resolve(outcome), (next) => {
      latest = next;
      if (shown.has(node)) pacer.request();
      else shown.set(node, next);
    });
    return () => {
      unsubscribe();
      pacer.cancel();
      shown.delete(node);
      wake(node);
    };
  };

  return readableHandle(createPolledNode(compute, start, source));
}
