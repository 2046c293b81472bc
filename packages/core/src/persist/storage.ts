import { isWebWorker } from '../runtime/page-window';
import { shared } from '../runtime/store/shared';

/** `localStorage`, `sessionStorage`, or anything with these three methods, synchronous or not. */
export interface PersistStorage {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>;
  setItem(key: string, text: string): unknown;
  removeItem(key: string): unknown;
  /** For a storage that changes from outside: calls `onChange` then. Returns the unsubscribe. */
  subscribe?(key: string, onChange: () => void): () => void;
}

/** `key` is `null` if any may have changed. `text` is what was written, where that is known. */
export type ChangeListener = (key: string | null, text?: string | null) => void;

/** What a storage needs to hold change records. All but the first two are IndexedDB's. */
export interface RecordMethods {
  list(prefix: string): [key: string, text: string][] | PromiseLike<[key: string, text: string][]>;
  removeAll(keys: string[]): unknown;
  /** Compare-and-swap: writes `text` only if the key holds `expected`, and says whether it did. */
  swap?(key: string, expected: string | null, text: string): PromiseLike<boolean>;
  /** Keeps a record at once, where `list` finds it. */
  spill?(key: string, text: string): void;
  /** Hears of other tabs' writes. Returns the function that stops it. */
  watch?(listener: ChangeListener): () => void;
}

/** IndexedDB's hang on its `setItem`, so that a wrapper that encrypts, say, is never bypassed. */
export function recordMethodsOf(storage: PersistStorage): RecordMethods | undefined {
  const isLocal = 'key' in storage && storage === defaultStorage();
  return isLocal
    ? localRecords(storage as Storage)
    : (storage.setItem as { crosstore?: RecordMethods }).crosstore;
}

export function localRecords(storage: Storage): {
  list(prefix: string): [string, string][];
  removeAll(keys: string[]): void;
} {
  return {
    list: (prefix) =>
      Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? '')
        .filter((key) => key.startsWith(prefix))
        .map((key): [string, string] => [key, storage.getItem(key) ?? '']),
    removeAll: (keys) => keys.forEach((key) => storage.removeItem(key)),
  };
}

/** What a server has. There is one for all copies, so that each can tell it by identity. */
export function noStorage(): PersistStorage {
  return shared('crosstore/no-storage', () => ({
    getItem: () => null,
    setItem() {},
    removeItem() {},
  }));
}

export function defaultStorage(): PersistStorage {
  // Node and Deno have a getter for a `localStorage` that all visitors would share.
  const isPolyfilled = Object.getOwnPropertyDescriptor(globalThis, 'localStorage')?.value;
  if (!globalThis.document && !isPolyfilled) {
    const isDevice = isWebWorker() || globalThis.navigator?.product === 'ReactNative';
    return isDevice
      ? failingStorage(new Error('there is no localStorage here: give persist() a `storage`'))
      : noStorage();
  }
  try {
    return globalThis.localStorage ?? failingStorage(new Error('localStorage is switched off'));
  } catch (error) {
    return failingStorage(error);
  }
}

function failingStorage(error: unknown): PersistStorage {
  const fail = (): never => {
    throw error;
  };
  return { getItem: fail, setItem: fail, removeItem: fail };
}
