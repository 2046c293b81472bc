import { isObject } from '../data/plain';
import { isSaved, isUnwritten } from '../replica/sources';
import { storeError } from '../runtime/graph/node';
import { untrack } from '../runtime/graph/runtime';
import { untilAborted, type SignalOptions } from '../runtime/signal';
import { requireWritableNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { initialValueOf } from '../runtime/store/views';
import { address, loadAll, saveAll, type UrlBinding } from './address';
import { parseLike, setParameter, toQuery } from './parameter';

/** Nuxt takes the query off a prerendered page until it has hydrated. */
type Nuxt = { useNuxtApp?(): { isHydrating?: boolean } };

export interface BindUrlOptions<T> extends SignalOptions {
  /** Reads the parameter. If it throws or returns `undefined`, `NaN` or an invalid Date, the parameter counts as absent. */
  parse?: ((text: string) => T | undefined) | undefined;
  /** Writes the parameter. The default is `String`. */
  format?: ((value: NonNullable<T>) => string) | undefined;
  /** With `'push'`, Back undoes each change. The default is `'replace'`. */
  history?: 'replace' | 'push' | undefined;
  /**
   * Has your router make each change, so that it runs its loaders. `url` is the path, query and hash.
   * Return the router's promise: the store then goes back if the router refuses.
   */
  navigate?: ((url: string, options: { replace: boolean }) => unknown) | undefined;
}

/**
 * Keeps a store in one query parameter, and follows Back, Forward and other apps' `pushState`. The
 * initial value is left out of the URL, and an array repeats the parameter. On a server it does nothing.
 * Returns the function that stops it.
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
  const { parse, format } = options;
  const isPush = options.history === 'push';
  const isList = Array.isArray(initial) && !parse && !format;
  const sample = isList ? initial[0] : initial;
  if (isObject(sample) && !(parse && format)) {
    throw storeError(node, 'holds an object. Give bindUrl() parse and format.');
  }

  const read = parse ?? ((text: string) => parseLike(sample, text));
  const queryOf = (value: T): string => {
    if (value == null) return '';
    // An empty list is written as an empty text, since no text at all means the initial list.
    const isRepeated = isList && (value as string[]).length;
    return toQuery(param, isRepeated ? (value as string[]) : [(format ?? String)(value)]);
  };
  const currentQuery = (): string => {
    const query = queryOf(untrack(store.get));
    return query === queryOf(initial) ? '' : query;
  };

  /** What the store held when the address last lacked the parameter. */
  let withoutParameter = untrack(store.get);
  /** The parameter that gave the store its value, until the store changes. */
  let linked: string[] = [];
  const setFromUrl = (texts: string[], isReturn?: boolean): void => {
    linked = texts;
    try {
      const value = texts.length
        ? isList
          ? texts.filter(Boolean).map(read)
          : read(texts[0]!)
        : undefined;
      // An invalid Date is NaN too.
      if (value !== undefined && !Number.isNaN(value?.valueOf?.())) return store.set(value as T);
    } catch {
      // Anyone can edit a URL, so a bad parameter counts as none.
    }
    if (isSaved(node)) {
      // The initial value would be saved over the user's choice, which only Back may undo.
      if (isReturn && isPush) store.set(withoutParameter);
    } else if (!(globalThis as Nuxt).useNuxtApp?.().isHydrating) store.set(initial);
  };

  // What each side had when they last met. Only a side that has changed since is copied, so a
  // parameter that is spelled oddly stays as it is, and Back never makes a new entry.
  let inUrl = '';
  let inStore = '';
  /** The store has changed, and the address has not followed yet. */
  let isPending = false;
  /** Unset while it starts: the value that the store has then makes no history entry. */
  let unsubscribe: (() => void) | undefined;
  const binding: UrlBinding = {
    load(isReturn) {
      const texts = new URLSearchParams(location.search).getAll(param);
      const query = toQuery(param, texts);
      const isNew = query !== inUrl || (isReturn && isPending);
      inUrl = query;
      if (isNew || query === inStore) isPending = false;
      if (isNew && query !== inStore) {
        setFromUrl(texts, isReturn);
        inStore = currentQuery();
      }
      if (!query && !isPending) withoutParameter = untrack(store.get);
    },
    save(change) {
      // A saved value that arrives late counts as if it had come first: a link wins over it, and it
      // makes no history entry.
      const isLoaded = isSaved(node) && isUnwritten(node);
      if (isLoaded && currentQuery() !== inStore) {
        withoutParameter = untrack(store.get);
        setFromUrl(linked);
      }
      const query = currentQuery();
      if (query !== inStore) {
        change.isDue = isPending = true;
        linked = [];
      }
      if (!isPending) return;
      setParameter(change.url, param, (inStore = query));
      change.isPush ||= unsubscribe && isPush && !isLoaded;
      change.navigate ??= options.navigate;
    },
  };

  return untilAborted(options.signal, () => {
    if (!globalThis.document) return () => {};
    const { bindings } = address();
    bindings.add(binding);
    loadAll();
    unsubscribe = store.subscribe(() => saveAll());
    return () => {
      bindings.delete(binding);
      unsubscribe!();
    };
  });
}
