// Imports none of `persist`'s code: an app that keeps only a theme must not pay for it.

import { pageWindow } from '../runtime/page-window';
import type { PersistOptions } from './options';
import { jsonFormat } from './persist-json-format';
import type { PersistStorage } from './storage';
import { markSaved, Rank, recordLoad, sourcesOf } from '../replica/sources';
import { guard } from '../runtime/graph/guard';
import { storeError } from '../runtime/graph/node';
import { inScope, report, resolve, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { untilAborted, type SignalOptions } from '../runtime/signal';
import { slot } from '../runtime/slots';
import { requireWritableNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { initialValueOf } from '../runtime/store/views';
import { withExactCause } from '../writes/cause';

export interface PersistJsonOptions<T = never> extends SignalOptions {
  key: string;
  /** A synchronous storage. The default is `localStorage`. */
  storage?: SyncStorage | undefined;
  /** The version of the value's shape. With it the text is `{"state":...,"version":n}`, as Zustand's is. */
  version?: number | undefined;
  /** For each version, the synchronous step that leads to it from the one before. */
  migrate?: PersistOptions<T>['migrate'];
  /** The keys to save. The default is all of them. */
  pick?: Extract<PersistOptions<T>['pick'], readonly unknown[]> | undefined;
  /** Gets each failure to load or save, in place of `onStoreError`. */
  onError?: ((error: Error) => void) | undefined;
}

interface SyncStorage extends PersistStorage {
  getItem(key: string): string | null | undefined;
  subscribe?(key: string, onChange: () => void): () => void;
}

/** A page in the back/forward cache gets no `storage` events. */
const EVENTS = ['storage', 'pageshow'];

/**
 * Keeps a small value, such as a theme, in storage as JSON. Tabs follow each other. For Dates, Maps,
 * large values or merging, use `persist`. Returns the function that stops it.
 *
 * @example
 * const theme = createStore('light');
 * persistJson(theme, { key: 'theme' });
 */
export function persistJson<T>(
  store: Writable<T>,
  options: PersistJsonOptions<NoInfer<T>>,
): () => void {
  const node = requireWritableNode(store, 'persistJson');
  const { key, version = 0, migrate, pick, onError = (error) => report(error, node) } = options;
  if (!key) throw storeError(node, 'needs a key for persistJson().');
  if (typeof pick === 'function' || typeof migrate === 'function') {
    throw storeError(node, 'needs pick: [...keys] and migrate: { 1: step } for persistJson().');
  }
  const { stringify, parse, restore } = jsonFormat(node, options);
  const paths = pick?.map((name) => [name]);
  // A function, because in a page that may not use `localStorage` even naming it throws.
  const storage = (): SyncStorage => options.storage ?? localStorage;
  const { scope } = resolve(node);
  // A page's stores on one key follow each other. Scopes share nothing.
  const ownLoaders = new Set<(event: object) => void>();
  const loaders = scope ? ownLoaders : slot('json-loaders@1', () => ownLoaders);

  /** The stored text that may be replaced: it was loaded, written here or backed up. */
  let known: string | undefined;
  /** The store's value after the last load or save, as text. Saving that again would be an echo. */
  let saved: string | undefined;
  let isStarting = true;

  const read = (): string | undefined => {
    const text = storage().getItem(key) || undefined;
    if (typeof text === 'object' || text?.startsWith('{"$crosstore"')) {
      throw storeError(node, `has more than JSON under "${key}". Use persist().`);
    }
    if (text !== known && parse(text).version > version) {
      throw storeError(node, `has a newer version under "${key}". Reload the page.`);
    }
    return text;
  };

  const guarded = (job: () => void) => (): void => {
    try {
      // Storage events come from anywhere.
      inScope(scope, job, 0);
    } catch (error) {
      onError(error as Error);
    }
  };

  const load = guarded(() => {
    const text = read();
    if (text === known) return;
    const stored = parse(text);
    withExactCause({ origin: 'storage' }, () => {
      try {
        store.set(restore(stored, untrack(store.get)) as T);
      } catch (error) {
        backUp(storage(), key, text);
        known = text;
        throw storeError(node, `cannot load "${key}", and made a backup. ${error}`);
      }
      known = text;
      const json = stringify(untrack(store.get));
      // A migrated value is saved at once, so that each step runs once.
      saved = stored.version < version ? text : json;
      // What another tab saves later is a write like any other.
      if (isStarting) recordLoad(node, Rank.Loaded, parse(json).state, paths);
    });
  });

  // Also for an event without a key: the storage was cleared, or the page is shown again.
  const follow = (event: object): void => {
    if (((event as Partial<StorageEvent>).key ?? key) === key) load();
  };

  const save = guarded(() => {
    const json = stringify(store.get());
    if (json === saved) return;
    // Saved, the server's value would pass for the user's choice, and win over every later one.
    if (!known && isHydrated(node) && json === stringify(serverValueOf(node))) {
      saved = json;
      return;
    }
    const text = read();
    if (text !== known && text !== json) backUp(storage(), key, text);
    if (json === undefined) storage().removeItem(key);
    else storage().setItem(key, json);
    known = saved = json;
    // The page that writes gets no `storage` event.
    for (const other of loaders) other({ key });
  });

  return untilAborted(options.signal, () => {
    if (!options.storage && !globalThis.document) return () => {};
    guard?.checkWrite(node);
    markSaved(node, paths);
    guarded(() => (saved = stringify(initialValueOf(node))))();
    load();
    isStarting = false;
    loaders.add(follow);
    for (const type of EVENTS) pageWindow().addEventListener?.(type, follow);
    const unwatch = options.storage?.subscribe?.(key, load);
    const unsubscribe = store.subscribe(save);
    return () => {
      unsubscribe();
      unwatch?.();
      loaders.delete(follow);
      for (const type of EVENTS) pageWindow().removeEventListener?.(type, follow);
    };
  });
}

function isHydrated(node: GraphNode): boolean {
  return (
    node.parents?.some(isHydrated) ?? sourcesOf(node).loads.some(({ rank }) => rank === Rank.Server)
  );
}

/** The value that `hydrateStores` gave the store, if it gave it one. */
function serverValueOf<T>(node: GraphNode<T>): T {
  if (node.project) return node.project(serverValueOf);
  const load = sourcesOf(node).loads.find(({ rank, path }) => rank === Rank.Server && !path.length);
  return load ? (load.value as T) : initialValueOf(node);
}

/** Keeps `text` under the first free name, as `persist` does, unless one on the way has it. */
function backUp(storage: SyncStorage, key: string, text: string | undefined, number = 1): void {
  const name = `${key}.backup${number > 1 ? `.${number}` : ''}`;
  const held = storage.getItem(name);
  if (!text || held === text) return;
  if (held == null) storage.setItem(name, text);
  else backUp(storage, key, text, number + 1);
}
