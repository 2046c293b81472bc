import type { Subscribable } from '@crosstore/core';
import {
  readRendered,
  Selection,
  toReadable,
  type Equals,
  type Selector,
  type Snapshot,
} from '@crosstore/core/adapter';
import { createMemo, createSignal, getOwner, onCleanup } from 'solid-js';
import { awaitHydration, isServer, TRIGGER } from './rendering';

/** The accessors whose stores have changed, and that have yet to be told. */
const outdated = new Set<() => void>();

/**
 * Returns an accessor of the store's value, or of what `selector` picks from it. `equals` compares
 * selections, and is `shallowEqual` unless given. It unsubscribes with the current owner.
 *
 * @example
 * const user = useStore(userStore);
 * const text = useStore(todos, (all) => all[props.id].text);
 */
export function useStore<T>(
  store: Subscribable<T>,
  selector?: undefined,
  equals?: Equals<T>,
): () => T;
export function useStore<T, S>(
  store: Subscribable<T>,
  selector: Selector<T, S>,
  equals?: Equals<S>,
): () => S;
export function useStore<T, S>(
  store: Subscribable<T>,
  selector?: Selector<T, S>,
  equals?: Equals<S>,
): () => S {
  const source = toReadable(store);
  const selection = new Selection<S>();
  // An accessor at module level serves every request, so on a server it remembers nothing.
  let isDetached = isServer();
  const read = (): Snapshot<S> =>
    isDetached
      ? new Selection<S>().select(toReadable(store), selector, equals)
      : selection.select(source, selector, equals);

  const [track, trigger] = createSignal(undefined, TRIGGER);
  const refresh = (): void => {
    outdated.delete(refresh);
    trigger();
  };
  let hydrating = awaitHydration(() => {
    hydrating = false;
    refresh();
  });

  selection.invalidate = () => outdated.add(refresh);
  selection.update = () => outdated.has(refresh) && refresh();
  if (!isDetached) {
    selection.follow(source);
    if (getOwner()) {
      onCleanup(() => {
        // A handler that awaits may still read. A signal stays current then, and a memo does not.
        isDetached = !selector;
        selection.follow();
      });
    }
  }

  let failureIsDue = false;
  // Made on the server too: Solid 2 numbers its hydration keys by the computations that it meets.
  const snapshot = createMemo((shown?: Snapshot<S>) => {
    track();
    // Written from inside Solid's update, the other stores of a batch become part of that update.
    for (const refreshOther of outdated) refreshOther();

    const next = hydrating ? readRendered(read) : read();
    if (!hydrating && !isDetached && selection.follow(source)) refresh();
    // A deleted row's selector fails before the row is removed. Only one that stays may throw.
    if (next.failed && shown && !failureIsDue) {
      queueMicrotask(() => {
        failureIsDue = true;
        refresh();
      });
      return shown;
    }
    failureIsDue = false;
    return next;
  });

  return () => (isDetached ? read() : snapshot()).get();
}
