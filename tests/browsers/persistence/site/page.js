// Each `keep()` persists one more store, and shows its text in one more <output>.

import { collection, createStore, patch } from '@crosstore/core';
import { indexedDbStorage } from '@crosstore/core/indexeddb';
import { persist } from '@crosstore/core/persist';

const storages = {
  localStorage: () => undefined,
  sessionStorage: () => sessionStorage,
  IndexedDB: () => indexedDbStorage(),
  // With no transaction around a read and a write, as a storage that an app writes itself.
  'an asynchronous storage': () => {
    const { getItem, setItem, removeItem } = indexedDbStorage();
    return { getItem, setItem, removeItem };
  },
};

globalThis.indexedDbStorage = indexedDbStorage;
globalThis.storageNamed = (name) => storages[name]() ?? localStorage;

globalThis.keep = (storageName, options) => {
  const store = createStore({ text: 'default', count: 0 });
  const output = document.body.appendChild(document.createElement('output'));
  store.subscribe(({ text }) => (output.textContent = text));
  const saved = persist(store, { key: 'note', storage: storages[storageName](), ...options });
  return { store, write: (values) => patch(store, values), ...saved };
};

globalThis.keepRows = (storageName) => {
  const rows = collection([], { key: (row) => row.id });
  return { rows, ...persist(rows, { key: 'rows', storage: storages[storageName]() }) };
};
