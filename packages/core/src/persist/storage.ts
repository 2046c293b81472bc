import { shared } from '../runtime/store/shared';

/** `localStorage`, `sessionStorage`, or anything with these three methods, synchronous or not. */
export interface PersistStorage {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>;
  setItem(key: string, text: string): unknown;
  removeItem(key: string): unknown;
  /** For a storage that changes from outside: calls `onChange` then. Returns the unsubscribe. */
  subscribe?(key: string, onChange: () => void): () => void;
}

/** Copies share the IndexedDB storage, so the method's name is part of the shared format. */
export interface AtomicStorage extends PersistStorage {
  /** Compare-and-swap: writes `text` only if the key holds `expected`, and says whether it did. */
  crosstoreSwap?(key: string, expected: string | null, text: string): PromiseLike<boolean>;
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
  if (!globalThis.document && !isPolyfilled) return noStorage();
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
