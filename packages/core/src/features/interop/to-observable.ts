import type { Readable } from '../../runtime/store/types';

declare global {
  // The declaration that RxJS and Redux make too, so that `from` accepts the result.
  interface SymbolConstructor {
    readonly observable: symbol;
  }
}

export interface StoreObservable<T> {
  subscribe(observer: { next?(value: T): void } | ((value: T) => void)): { unsubscribe(): void };
  [Symbol.observable](): StoreObservable<T>;
}

/**
 * Makes an observable of a store. It emits the current value, then each change, and never ends.
 *
 * @example
 * from(toObservable(query)).pipe(debounceTime(200));
 */
export function toObservable<T>(store: Readable<T>): StoreObservable<T> {
  const observable = {
    subscribe: (observer) => ({
      unsubscribe: store.subscribe((value) =>
        typeof observer === 'function' ? observer(value) : observer.next?.(value),
      ),
    }),
  } as StoreObservable<T>;
  // A library picks its key as it loads, before or after a polyfill, so both keys are served.
  const self = (): StoreObservable<T> => observable;
  return Object.assign(observable, {
    '@@observable': self,
    [Symbol.observable ?? '@@observable']: self,
  });
}
