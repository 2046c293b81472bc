import { isObject, same } from '../../data/plain';
import { storeError } from '../../runtime/graph/node';
import { isAborted, stopOnAbort } from '../../runtime/signal';
import { requireNode } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { checkDelay, createPacer } from './pacer';

export interface ListenOptions<T, Previous = T> {
  /** Also reports the current value, at once, with `undefined` for `previous`. */
  immediate?: boolean;
  /** Decides, just before each call and from its arguments, whether the listener is called. */
  when?: (value: T, previous: Previous) => boolean;
  /** Waits for a pause of this many milliseconds, then reports the changes as one. */
  debounce?: number;
  /** Reports at most once in this many milliseconds. With `debounce`, it is the longest wait. */
  throttle?: number;
  /** Stops listening when aborted. */
  signal?: AbortSignal;
}

/**
 * Calls `listener` after each change, with the value and the one before it. Returns the function
 * that stops it, and drops a call that is still waiting.
 *
 * @example
 * const stop = listen(query, (text) => search(text), { debounce: 300 });
 */
export function listen<T>(
  store: Readable<T>,
  listener: (value: T, previous: T) => void,
  options?: ListenOptions<T> & { immediate?: false },
): () => void;
export function listen<T>(
  store: Readable<T>,
  listener: (value: T, previous: T | undefined) => void,
  options: ListenOptions<T, T | undefined>,
): () => void;
export function listen<T>(
  store: Readable<T>,
  listener: (value: T, previous: T) => void,
  options: ListenOptions<T> = {},
): () => void {
  const node = requireNode(store, 'listen');
  const { immediate, when, debounce, throttle, signal } = options ?? {};
  if (typeof listener !== 'function') {
    throw storeError(node, 'was given no listener. Write listen(store, (value) => { … }).');
  }
  for (const delay of [debounce, throttle]) if (delay !== undefined) checkDelay(node, delay);
  if (isAborted(signal)) return () => {};

  let latest: T;
  /** The value when the changes that are still to be reported began. */
  let settled: T;
  let wasEdited = false;
  let hasBegun = false;

  const notify = (value: T, previous: T): void => {
    if (!when || when(value, previous)) listener(value, previous);
  };
  const pacer = createPacer(
    () => {
      const previous = settled;
      const isChange = wasEdited || !(node.equals ?? same)(previous, latest);
      settled = latest;
      wasEdited = false;
      if (isChange) notify(latest, previous);
    },
    { debounce, throttle },
    node,
  );

  const unsubscribe = store.subscribe((value) => {
    if (signal?.aborted) return;
    // An instance that was edited in place comes again as the same object.
    wasEdited ||= isObject(value) && value === latest;
    latest = value;
    if (hasBegun) return pacer.request();
    hasBegun = true;
    settled = value;
    if (immediate) notify(value, undefined as T);
  });
  return stopOnAbort(signal, () => {
    unsubscribe();
    pacer.cancel();
  });
}
