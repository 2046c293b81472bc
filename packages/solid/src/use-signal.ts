import { setOrUpdate, type Settable } from '@crosstore/core/adapter';
import { useStore } from './use-store';

export type StoreSetter<T> = (next: T | ((previous: T) => T)) => void;

/**
 * `createSignal` over a store. The setter takes a value or an updater.
 *
 * @example
 * const [count, setCount] = useSignal(countStore);
 */
export function useSignal<T>(store: Settable<T>): [() => T, StoreSetter<T>] {
  return [useStore(store), (next) => setOrUpdate(store, next)];
}
