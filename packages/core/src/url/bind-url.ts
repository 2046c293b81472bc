import { isObject } from '../data/plain';
import { storeError } from '../runtime/graph/node';
import { untrack } from '../runtime/graph/runtime';
import { untilAborted, type SignalOptions } from '../runtime/signal';
import { requireWritableNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { initialValueOf } from '../runtime/store/views';
import { loadAll, saveAll, setParameter, urlBindings, type UrlBinding } from './address';

export interface BindUrlOptions<T> extends SignalOptions {
  /** Reads the parameter. If it throws or returns `undefined` or `NaN`, the store gets its initial value. */
  parse?: ((text: string) => T | undefined) | undefined;
  /** Writes the parameter. The default is `String`. */
  format?: ((value: NonNullable<T>) => string) | undefined;
  /** With `'push'`, Back undoes each change. The default is `'replace'`. */
  history?: 'replace' | 'push' | undefined;
}

/**
 * Keeps a store in one query parameter, and follows Back, Forward and other apps' `pushState`. The
 * initial value is left out of the URL. On a server it does nothing. Returns the function that stops it.
 *
 * @example
 * const page = createStore(1);
 * bindUrl(page, 'page', { history: 'push' });
 * page.set(2); // ?page=2
 */
export function bindUrl<T>(
  store: Writable<T>,
  param: string,
  options: BindUrlOptions<NoInfer<T>> = {},
): () => void {
  const node = requireWritableNode(store, 'bindUrl');
  const initial = initialValueOf(node);
  if (isObject(initial) && !(options.parse && options.format)) {
    throw storeError(node, 'holds an object. Give bindUrl() parse and format.');
  }
  const {
    parse = (text): T => {
      if (typeof initial === 'number') return (text ? +text : initial) as T;
      if (typeof initial === 'boolean') return (text === `${!initial}` ? !initial : initial) as T;
      return text as T;
    },
    format = String,
  } = options;
  const textOf = (value: T): string | null => (value == null ? null : format(value));
  const currentText = (): string | null => {
    const text = textOf(untrack(store.get));
    return text === textOf(initial) ? null : text;
  };

  // What each side had when they last met. Only a side that has changed since is copied, so a
  // parameter that is spelled oddly stays as it is, and Back never makes a new entry.
  let inUrl: string | null = null;
  let inStore: string | null = null;
  /** Unset while it starts: the value that the store has then makes no history entry. */
  let unsubscribe: (() => void) | undefined;
  const binding: UrlBinding = {
    load() {
      const text = new URLSearchParams(location.search).get(param);
      if (text === inUrl || (inUrl = text) === inStore) return;
      try {
        const value = text == null ? initial : parse(text);
        store.set(value === undefined || value !== value ? initial : value);
      } catch {
        store.set(initial);
      }
      inStore = currentText();
    },
    save(url) {
      const text = currentText();
      if (text === inStore) return;
      setParameter(url, param, (inStore = text));
      return unsubscribe && options.history;
    },
  };

  return untilAborted(options.signal, () => {
    if (!globalThis.document) return () => {};
    urlBindings().add(binding);
    loadAll();
    unsubscribe = store.subscribe(saveAll);
    return () => {
      urlBindings().delete(binding);
      unsubscribe!();
    };
  });
}
