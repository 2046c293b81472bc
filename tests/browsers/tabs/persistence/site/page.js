// Each `keep()` persists one more store, and shows its text in one more <output>.

import { collection, createStore, patch, reset } from '@crosstore/core';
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
  return {
    store,
    write: (values) => patch(store, values),
    signOut: () => (reset(store), saved.clear()),
    ...saved,
  };
};

globalThis.keepRows = (storageName) => {
  const rows = collection([], { key: (row) => row.id });
  return { rows, ...persist(rows, { key: 'rows', storage: storages[storageName]() }) };
};

/** Every key and text in `localStorage` and in the default database. */
globalThis.allStored = async () => {
  const done = (request) =>
    new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  // This creates the database, if nothing has yet.
  await indexedDbStorage().getItem('note');
  const database = await done(indexedDB.open('crosstore'));
  const table = database.transaction('keyval').objectStore('keyval');
  const [keys, texts] = await Promise.all([table.getAllKeys(), table.getAll()].map(done));
  database.close();
  return [...Object.entries(localStorage), ...keys.map((key, index) => [key, texts[index]])];
};
