import { del, delMany, get, promisifyRequest, set, type UseStore } from 'idb-keyval';
import { shared } from '../../runtime/store/shared';
import { localRecords, noStorage, type PersistStorage, type RecordMethods } from '../storage';
import { createNews } from './news';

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

function createStorage(database: string): PersistStorage {
  const news = createNews(`crosstore/indexeddb/${database}`);
  const table = connect(database, news.tellHere);
  const spillPrefix = `crosstore:${database}:`;
  const setItem = (key: string, text: string): Promise<void> =>
    set(key, text, table).then(() => news.tell(key, text));

  const records: RecordMethods = {
    async list(prefix) {
      const range = IDBKeyRange.bound(prefix, `${prefix}\uffff`);
      const [keys, texts] = await table('readonly', (entries) =>
        Promise.all([
          promisifyRequest(entries.getAllKeys(range)),
          promisifyRequest(entries.getAll(range)),
        ]),
      );
      const spilled = inLocalStorage((local) => local.list(spillPrefix + prefix)) ?? [];
      return [
        ...keys.map((key, index): [string, string] => [key as string, texts[index]]),
        ...spilled.map(([key, text]): [string, string] => [key.slice(spillPrefix.length), text]),
      ];
    },
    async removeAll(keys) {
      inLocalStorage((local) => local.removeAll(keys.map((key) => spillPrefix + key)));
      await delMany(keys, table);
    },
    async swap(key, expected, text) {
      const isSwapped = await table('readwrite', async (entries) => {
        const read = entries.get(key);
        const isExpected = (): boolean => (read.result ?? null) === expected;
        read.onsuccess = () => isExpected() && entries.put(text, key);
        await promisifyRequest(entries.transaction);
        return isExpected();
      });
      if (isSwapped) news.tell(key);
      return isSwapped;
    },
    spill: (key, text) => localStorage.setItem(spillPrefix + key, text),
    watch: news.watch,
  };
  return {
    getItem: (key) => get<string>(key, table),
    setItem: Object.assign(setItem, { crosstore: records }),
    removeItem: (key) => del(key, table).then(() => news.tell(key)),
  };
}

/** A worker has none, and a page may be denied it. */
function inLocalStorage<T>(job: (records: ReturnType<typeof localRecords>) => T): T | undefined {
  try {
    return job(localRecords(localStorage));
  } catch {
    return undefined;
  }
}

/** idb-keyval's own connection never closes, and so blocks other tabs. */
function connect(database: string, onLost: () => void): UseStore {
  let connection: Promise<IDBDatabase> | undefined;
  const forget = (): void => void (connection = undefined);
  let wasLost = false;

  const attempt: UseStore = async (mode, use) => {
    if (!connection)
      (connection = open(database, () => ((wasLost = true), forget()))).catch(forget);
    const opened = await connection;
    // The database may have been deleted meanwhile.
    if (wasLost) onLost();
    wasLost = false;
    try {
      return await use(opened.transaction(TABLE, mode).objectStore(TABLE));
    } catch (error) {
      // A connection can die with no `close` event.
      opened.close();
      forget();
      throw error;
    }
  };
  return (mode, use) => attempt(mode, use).catch(() => attempt(mode, use));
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
