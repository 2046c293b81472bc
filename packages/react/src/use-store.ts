import type { Subscribable } from '@crosstore/core';
import {
  createSelection,
  readRendered,
  toReadable,
  type Equals,
  type Selector,
  type Snapshot,
} from '@crosstore/core/adapter';
import * as React from 'react';
import { createReader, type Select } from './reader';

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
  const select = (React.useRef<Select<S>>(undefined).current ??= createSelection<S>());
  // Kept apart from the selector, so that an inline one does not subscribe anew on each render.
  const reader = React.useMemo(() => createReader(toReadable(store), select), [store, select]);
  let rendered: Snapshot<S> | undefined;
  return React.useSyncExternalStore(
    reader.subscribe,
    () => reader.read(selector, equals),
    () => (rendered ??= readRendered(() => select(reader.source, selector, equals))),
  ).get();
}
