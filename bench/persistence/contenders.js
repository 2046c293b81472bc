import assert from 'node:assert/strict';
import { collection, createStore } from '@crosstore/core';
import { persist, persistJson } from '@crosstore/core/persist';
import { createJSONStorage, persist as zustandPersist } from 'zustand/middleware';
import { createStore as createZustandStore } from 'zustand/vanilla';

const options = (storage) => ({ key: 'issues', storage, onError: assert.ifError });

/** Each loads from `storage`. Its `write` takes all the rows, and ends or resolves once they are saved. */
export const contenders = {
  Zustand(storage) {
    const settings = { name: 'issues', storage: createJSONStorage(() => storage) };
    const store = createZustandStore(zustandPersist(() => ({ rows: [] }), settings));
    return { read: () => store.getState().rows, write: (rows) => store.setState({ rows }) };
  },
  '`persistJson`'(storage) {
    const store = createStore({ rows: [] });
    persistJson(store, { ...options(storage), version: 0 });
    return { read: () => store.get().rows, write: (rows) => store.set({ rows }) };
  },
  '`persist`'(storage) {
    const store = createStore({ rows: [] });
    const { flush } = persist(store, options(storage));
    return { read: () => store.get().rows, write: (rows) => (store.set({ rows }), flush()) };
  },
  '`persist`, a collection'(storage) {
    const store = collection([], { key: (row) => row.id });
    const { flush } = persist(store, options(storage));
    return { read: () => store.get(), write: (rows) => (store.set(rows), flush()) };
  },
};
