import { createStore, del, get, set } from 'idb-keyval';
import { noStorage, type PersistStorage } from '../../external/storage';
import { shared } from '../../runtime/store/shared';

/**
 * A storage for `persist` in IndexedDB, for values too large for `localStorage`. It is asynchronous:
 * the store has its saved value once `ready` resolves. On a server it does nothing.
 *
 * @example
 * await persist(notes, { key: 'notes', storage: indexedDbStorage() }).ready;
 */
export function indexedDbStorage(database: string = 'crosstore'): PersistStorage {
  if (typeof database !== 'string') {
    throw new TypeError(
      "Crosstore: indexedDbStorage() takes a database's name, or nothing. Write indexedDbStorage('my-app').",
    );
  }
  if (!('indexedDB' in globalThis)) return noStorage();
  // One object for all copies, which is how `persist` knows that two stores share a key.
  return shared(`crosstore/indexeddb/${database}`, (): PersistStorage => {
    // The name that idb-keyval gives its own table, so that its default database can be adopted.
    const table = createStore(database, 'keyval');
    return {
      getItem: (key) => get<string>(key, table),
      setItem: (key, text) => set(key, text, table),
      removeItem: (key) => del(key, table),
    };
  });
}
