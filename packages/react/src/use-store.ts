import type { Subscribable } from '@crosstore/core';
import { readRendered, type Equals, type Selector, type Snapshot } from '@crosstore/core/adapter';
import * as React from 'react';
import { Reader } from './reader';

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
  const reader = (React.useRef<Reader<T, S>>(undefined).current ??= new Reader());
  const read = (): Snapshot<S> => reader.read(store, selector, equals);
  let rendered: Snapshot<S> | undefined;
  const snapshot = React.useSyncExternalStore(
    reader.subscribe,
    read,
    () => (rendered ??= readRendered(read)),
  );
  // React's own effect, just before this one, has called the committed `read`.
  React.useEffect(() => reader.commit());
  return snapshot.get();
}
