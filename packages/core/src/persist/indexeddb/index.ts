import { del, get, promisifyRequest, set, type UseStore } from 'idb-keyval';
import { noStorage, type AtomicStorage, type PersistStorage } from '../storage';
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

  // idb-keyval's own connection never closes, and so blocks other tabs.
  const table: UseStore = async (mode, use) => {
    if (!connection) (connection = open(database, forget)).catch(forget);
    return use((await connection).transaction(TABLE, mode).objectStore(TABLE));
  };

  return {
    getItem: (key) => get<string>(key, table),
    setItem: (key, text) => set(key, text, table),
    removeItem: (key) => del(key, table),
    crosstoreSwap: (key, expected, text) =>
      table('readwrite', async (entries) => {
        const read = entries.get(key);
        const isExpected = (): boolean => (read.result ?? null) === expected;
        read.onsuccess = () => isExpected() && entries.put(text, key);
        await promisifyRequest(entries.transaction);
        return isExpected();
      }),
  };
}

async function open(database: string, onClose: () => void): Promise<IDBDatabase> {
  const request = indexedDB.open(database);
  request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
  const connection = await promisifyRequest(request);
  connection.onversionchange = connection.onclose = () => (connection.close(), onClose());
  if (connection.objectStoreNames.contains(TABLE)) return connection;
  connection.close();
  const message = `the IndexedDB database "${database}" belongs to other code: it has no object store "${TABLE}". Give indexedDbStorage() another name.`;
  throw Object.assign(new Error(message), { name: 'DatabaseClashError' });
}
