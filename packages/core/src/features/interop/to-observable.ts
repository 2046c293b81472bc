import { computed } from '../../runtime/store/computed';
import { findNode } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';

declare global {
  // The declaration that RxJS and Redux make too, so that `from` accepts the result.
  interface SymbolConstructor {
    readonly observable: symbol;
  }
}

interface Observer<T> {
  next?(value: T): void;
  error?(error: unknown): void;
}

export interface StoreObservable<T> {
  subscribe(observer?: Observer<T> | ((value: T) => void)): { unsubscribe(): void };
  [Symbol.observable](): StoreObservable<T>;
}

/**
 * Makes an observable of a store. It emits the current value, then each change, and never completes.
 * If the store throws, an observer that has `error` gets the error, and nothing after it.
 *
 * @example
 * from(toObservable(query)).pipe(debounceTime(200));
 */
export function toObservable<T>(store: Readable<T>): StoreObservable<T> {
  const observable = {
    subscribe: (observer) => ({
      unsubscribe: observe(store, typeof observer === 'function' ? { next: observer } : observer),
    }),
  } as StoreObservable<T>;
  // A library picks its key as it loads, before or after a polyfill, so both keys are served.
  const self = (): StoreObservable<T> => observable;
  return Object.assign(observable, {
    '@@observable': self,
    [Symbol.observable ?? '@@observable']: self,
  });
}

function observe<T>(store: Readable<T>, observer: Observer<T> | undefined): () => void {
  if (!observer?.error || !findNode(store))
    return store.subscribe((value) => observer?.next?.(value));

  // A store that throws calls no subscriber, so its error has to travel as a value.
  const result = computed((): { value: T } | { error: unknown } => {
    try {
      return { value: store.get() };
    } catch (error) {
      return { error };
    }
  });
  let hasFailed = false;
  let stop: (() => void) | undefined = undefined;
  stop = result.subscribe((current) => {
    if ('value' in current) return observer.next?.(current.value);
    hasFailed = true;
    stop?.();
    observer.error!(current.error);
  });
  if (hasFailed) stop();
  return stop;
}
