import { noStorage, type AtomicStorage, type PersistStorage } from '../../external/storage';
import { shared } from '../../runtime/store/shared';

/** The name that idb-keyval gives its object store, so that its databases can be adopted. */
const TABLE = 'keyval';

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
  return shared(`crosstore/indexeddb/${database}`, () => createStorage(database));
}

function createStorage(database: string): AtomicStorage {
  let connection: Promise<IDBDatabase> | undefined;
  const forget = (): void => void (connection = undefined);

  /** Resolves, with the result of the request that `use` makes, once the transaction has committed. */
  async function transact<T>(
    mode: IDBTransactionMode,
    use: (table: IDBObjectStore) => IDBRequest<T>,
  ): Promise<T> {
    if (!connection) (connection = open(database, forget)).catch(forget);
    const transaction = (await connection).transaction(TABLE, mode);
    const request = use(transaction.objectStore(TABLE));
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  }

  return {
    getItem: (key) => transact<string | undefined>('readonly', (table) => table.get(key)),
    setItem: (key, text) => transact('readwrite', (table) => table.put(text, key)),
    removeItem: (key) => transact('readwrite', (table) => table.delete(key)),
    async crosstoreSwap(key, expected, text) {
      let isSwapped = false;
      await transact('readwrite', (table) => {
        const read = table.get(key);
        read.onsuccess = () => {
          isSwapped = (read.result ?? null) === expected;
          if (isSwapped) table.put(text, key);
        };
        return read;
      });
      return isSwapped;
    },
  };
}

function open(database: string, onClose: () => void): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(database);
    request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      const connection = request.result;
      // An open connection would block another tab's upgrade or deletion, and all who come after it.
      connection.onversionchange = connection.onclose = () => (connection.close(), onClose());
      if (connection.objectStoreNames.contains(TABLE)) return resolve(connection);
      connection.close();
      const message = `the IndexedDB database "${database}" belongs to other code: it has no object store "${TABLE}". Give indexedDbStorage() another name.`;
      reject(Object.assign(new Error(message), { name: 'DatabaseClashError' }));
    };
  });
}
