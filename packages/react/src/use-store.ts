import { untrack, type Subscribable } from '@crosstore/core';
import {
  createSelection,
  readRendered,
  recheckAfterBatch,
  toReadable,
  versionOf,
  type Equals,
  type Selector,
  type Snapshot,
} from '@crosstore/core/adapter';
import * as React from 'react';

/**
 * Returns the store's value, or what `selector` picks from it, and renders the component again when
 * that changes. `equals` compares selections, and is `shallowEqual` unless given.
 *
 * @example
 * const user = useStore(userStore);
 * const name = useStore(userStore, (user) => user.name);
 */
export function useStore<T>(store: Subscribable<T>, selector?: undefined, equals?: Equals<T>): T;
export function useStore<T, S>(
  store: Subscribable<T>,
  selector: Selector<T, S>,
  equals?: Equals<S>,
): S;
export function useStore<T, S>(
  store: Subscribable<T>,
  selector?: Selector<T, S>,
  equals?: Equals<S>,
): S {
  const [select] = React.useState(createSelection<S>);

  // Kept apart from the selector, so that an inline one does not subscribe anew on each render.
  const [source, version, subscribe, recheck] = React.useMemo(() => {
    const source = toReadable(store);
    const version = versionOf(source);
    let notify: (() => void) | undefined;
    const subscribe = (onChange: () => void): (() => void) =>
      version.subscribe((notify = onChange));
    return [source, version, subscribe, () => notify?.()] as const;
  }, [store]);

  // `flushSync` can render in the middle of a batch.
  recheckAfterBatch(source, recheck);

  // React asks repeatedly and must get one answer, however fresh the selector's objects are.
  const [getSnapshot, getServerSnapshot] = React.useMemo(() => {
    const read = (): Snapshot<S> => select(source, selector, equals);
    let seen: number | undefined;
    let live: Snapshot<S>;
    let rendered: Snapshot<S> | undefined;
    const readLive = (): Snapshot<S> => (seen === (seen = version.get()) ? live : (live = read()));
    return [() => untrack(readLive), () => (rendered ??= readRendered(read))] as const;
  }, [select, source, version, selector, equals]);

  return React.useSyncExternalStore(subscribe, getSnapshot, getServerSnapshot).get();
}
