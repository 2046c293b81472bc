import { setOrUpdate, type Settable } from '@crosstore/core/adapter';
import * as React from 'react';
import { useStore } from './use-store';

/**
 * `useState` over a store. The setter takes a value or an updater, and keeps its identity for as
 * long as the store does.
 *
 * @example
 * const [count, setCount] = useStoreState(countStore);
 */
export function useStoreState<T>(store: Settable<T>): [T, React.Dispatch<React.SetStateAction<T>>] {
  const set = React.useCallback(
    (next: React.SetStateAction<T>) => setOrUpdate(store, next),
    [store],
  );
  return [useStore(store), set];
}
