import { describe, expect, onTestFinished, test } from 'vitest';
import { onOnePage, onTwoPages } from './pairs';
import { byId, everyKind, idle, memoryStorage, registerMoney, rowsOf } from './support';

function save(copy, store, storage, options = {}) {
  const saved = copy.persist(store, { key: 'k', storage, ...options });
  onTestFinished(saved.stop);
  return saved;
}

/** What a later visit finds. */
async function reopen(copy, store, storage, options = {}) {
  const saved = save(copy, store, storage, options);
  await saved.ready;
  saved.stop();
  return store.get();
}

onTwoPages((a, b) => {
  describe('what one stored, the other opens', () => {
    async function storedBy(initial, value, options = {}) {
      const storage = memoryStorage();
      const store = a.createStore(initial);
      const saved = save(a, store, storage, options);
      store.set(value);
      await saved.flush();
      saved.stop();
      return storage;
    }

    test('every kind of value, with no backup', async () => {
      [a, b].forEach(registerMoney);
      const storage = await storedBy({}, everyKind());
      expect(await reopen(b, b.createStore({}), storage)).toStrictEqual(everyKind());
      expect([...storage.texts.keys()]).toEqual(['k']);
    });

    test('a deleted default stays deleted, and a new default is added', async () => {
      const storage = await storedBy({ kept: 0, deleted: 0 }, { kept: 1 });
      const store = b.createStore({ kept: 0, deleted: 0, added: 0 });
      expect(await reopen(b, store, storage)).toEqual({ kept: 1, added: 0 });
    });

    test('an older version is migrated', async () => {
      const storage = await storedBy([], ['tea'], { version: 1 });
      const options = { version: 2, migrate: { 2: (names) => ({ names }) } };
      const value = await reopen(b, b.createStore({ names: [] }), storage, options);
      expect(value).toEqual({ names: ['tea'] });
    });

    test('picked keys', async () => {
      const options = { pick: ['theme'] };
      const initial = { theme: 'light', open: false };
      const storage = await storedBy(initial, { theme: 'dark', open: true }, options);
      const value = await reopen(b, b.createStore(initial), storage, options);
      expect(value).toEqual({ theme: 'dark', open: false });
    });

    test('a collection that they edit in turns', async () => {
      const storage = memoryStorage();
      for (const [copy, edit] of [
        [a, (rows) => rows.set(rowsOf('x', 'y'))],
        [b, (rows) => [rows.remove('x'), rows.put({ id: 'z', count: 0 })]],
        [a, (rows) => rows.put({ id: 'y', count: 1 })],
      ]) {
        const rows = copy.collection([], byId);
        const saved = save(copy, rows, storage);
        edit(rows);
        await saved.flush();
        saved.stop();
      }
      const value = await reopen(b, b.collection([], byId), storage);
      expect(value).toEqual([{ id: 'y', count: 1 }, ...rowsOf('z')]);
      expect([...storage.texts.keys()]).toEqual(['k']);
    });
  });
});

onOnePage((a, b) => {
  describe("persist on the other's stores", () => {
    test('saves writes by every route, and loads as no undo step', async () => {
      const storage = memoryStorage();
      const create = () => a.createStore({ user: { name: 'Ada' }, tags: [], count: 0 });
      const store = create();
      const saved = save(b, store, storage);
      for (const write of [
        () => a.field(store, 'user', 'name').set('Grace'),
        () => b.mutable(store).tags.push('new'),
        () => store.update((value) => (value.count++, value)),
      ]) {
        write();
        await saved.flush();
        const later = create();
        const history = a.undoable(later);
        const copyOfStorage = memoryStorage();
        copyOfStorage.setItem('k', storage.getItem('k'));
        expect(await reopen(b, later, copyOfStorage)).toEqual(store.get());
        expect(history.canUndo.get()).toBe(false);
      }
    });

    test('saves a collection inside a combined store', async () => {
      const storage = memoryStorage();
      const create = (rows) => a.combine({ rows, title: b.createStore('list') });
      const rows = a.collection(rowsOf('x', 'y'), byId);
      const saved = save(b, create(rows), storage);
      a.patch(rows.item('y'), { count: 1 });
      rows.remove('x');
      await saved.flush();
      saved.stop();
      const value = await reopen(b, create(a.collection([], byId)), storage);
      expect(value).toEqual({ rows: [{ id: 'y', count: 1 }], title: 'list' });
    });

    test('keeps a write made before a slow storage answered', async () => {
      const storage = memoryStorage();
      const first = a.createStore({ theme: 'light', size: 1 });
      const saved = save(a, first, storage);
      first.set({ theme: 'dark', size: 2 });
      await saved.flush();
      saved.stop();

      const store = a.createStore({ theme: 'light', size: 1 });
      const slow = { ...storage, getItem: (key) => idle().then(() => storage.getItem(key)) };
      const { ready } = save(b, store, slow);
      a.patch(store, { size: 3 });
      await ready;
      expect(store.get()).toEqual({ theme: 'dark', size: 3 });
    });

    test('knows a class that the other registered', async () => {
      registerMoney(a);
      const storage = memoryStorage();
      const store = a.createStore({});
      const saved = save(b, store, storage);
      store.set(everyKind());
      await saved.flush();
      expect(await reopen(b, a.createStore({}), storage)).toStrictEqual(everyKind());
    });
  });

  describe.each(['synchronous', 'asynchronous'])('both on one key of a %s storage', (kind) => {
    test('keep the writes of both, and follow each other', async () => {
      const memory = memoryStorage();
      const getItem = async (key) => memory.getItem(key);
      const setItem = async (key, text) => memory.setItem(key, text);
      const storage = kind === 'synchronous' ? memory : { ...memory, getItem, setItem };
      const stores = [a, b].map((copy) => copy.createStore({ left: 0, right: 0 }));
      const savers = [save(a, stores[0], storage), save(b, stores[1], storage)];
      await Promise.all(savers.map(({ ready }) => ready));
      a.patch(stores[0], { left: 1 });
      b.patch(stores[1], { right: 1 });
      await Promise.all(savers.map(({ flush }) => flush()));
      await idle();
      const both = { left: 1, right: 1 };
      expect(stores.map((store) => store.get())).toEqual([both, both]);
      expect(await reopen(a, a.createStore({}), storage)).toEqual(both);
    });
  });
});
