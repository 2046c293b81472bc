import { describe, expect, test, vi } from 'vitest';
import { onOnePage, onTwoPages } from './pairs';
import { byId, everyKind, idle, memoryStorage, record, registerMoney, rowsOf } from './support';

onTwoPages((server, page) => {
  describe("a page hydrates from the other's server", () => {
    test('every kind of value, and a collection', () => {
      [server, page].forEach(registerMoney);
      const text = server.withoutScope(() =>
        server.dehydrateStores({
          data: server.createStore(everyKind()),
          rows: server.collection(rowsOf('x'), byId),
        }),
      );
      const [data, rows] = [page.createStore({}), page.collection([], byId)];
      page.hydrateStores({ data, rows }, text);
      expect([data.get(), rows.get()]).toStrictEqual([everyKind(), rowsOf('x')]);
    });

    test('a resource, which then loads nothing', async () => {
      const source = () => ({ id: 1 });
      const loaded = server.resource(source, async () => 'Ada');
      await loaded.settled();
      const load = vi.fn();
      const user = page.resource(source, load);
      page.hydrateStores(
        { user },
        server.withoutScope(() => server.dehydrateStores({ user: loaded })),
      );
      expect([await user.settled(), load.mock.calls]).toEqual(['Ada', []]);
    });
  });
});

onOnePage((a, b) => {
  describe("hydrating the other's stores", () => {
    const payloadOf = (value) =>
      a.withScope(() => a.dehydrateStores({ store: b.createStore(value) }));

    test("keeps this page's writes, and is no undo step", () => {
      const store = a.createStore({ note: '', items: 0 });
      const history = a.undoable(store);
      a.patch(store, { note: 'mine' });
      b.hydrateStores({ store }, payloadOf({ note: 'server', items: 2 }));
      expect(store.get()).toEqual({ note: 'mine', items: 2 });
      history.undo();
      expect([store.get().items, history.canUndo.get()]).toEqual([2, false]);
    });

    test('a second time, by a late island, undoes nothing', () => {
      const store = a.createStore({ items: 0 });
      const payload = payloadOf({ items: 2 });
      a.hydrateStores({ store }, payload);
      store.set({ items: 0 });
      const values = record(store);
      b.hydrateStores({ store }, payload);
      expect(values).toEqual([{ items: 0 }]);
    });

    test.each(['before', 'after'])('storage that loads %s it wins', async (when) => {
      const options = { key: 'k', storage: memoryStorage(), pick: ['theme'] };
      const earlier = a.createStore({ theme: 'light' });
      const saved = a.persist(earlier, options);
      earlier.set({ theme: 'dark' });
      await saved.flush();
      saved.stop();

      const store = a.createStore({ theme: 'light', user: '' });
      const hydrate = () => b.hydrateStores({ store }, payloadOf({ theme: 'sepia', user: 'Ada' }));
      if (when === 'after') hydrate();
      const { stop } = a.persist(store, options);
      if (when === 'before') hydrate();
      await idle();
      stop();
      expect(store.get()).toEqual({ theme: 'dark', user: 'Ada' });
    });

    test("a request's resource travels through the other's functions", async () => {
      const load = vi.fn(async (id) => `user ${id}`);
      const user = a.resource(() => 1, load);
      const text = await b.withScope(() => user.settled().then(() => b.dehydrateStores({ user })));
      b.hydrateStores({ user }, text);
      expect([await user.settled(), load.mock.calls.length]).toEqual(['user 1', 1]);
    });
  });
});
