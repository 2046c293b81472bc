import { describe, expect, test } from 'vitest';
import { onOnePage, onTwoPages } from './pairs';
import { byId, createChannel, everyKind, memoryStorage, registerMoney, rowsOf } from './support';

async function meet(...peers: [copy: unknown, store: unknown][]) {
  const channel = createChannel();
  for (const [copy, store] of peers) channel.join(copy, store);
  await channel.deliver();
  return channel;
}

/** Both edit a collection of `x`, `y` and `z` before either hears of the other. */
async function expectCollectionsToMerge(channel, [a, left], [b, right]) {
  a.patch(left.item('x'), { count: 1 });
  left.remove('y');
  b.patch(right.item('x'), { note: 'new' });
  right.put({ id: 'w', count: 0 });
  await channel.deliver();
  const merged = [{ id: 'x', count: 1, note: 'new' }, ...rowsOf('z', 'w')];
  expect([left.get(), right.get()]).toEqual([merged, merged]);
  left.update((rows) => rows.toReversed());
  await channel.deliver();
  expect(right.keys.get()).toEqual(['w', 'z', 'x']);
}

onTwoPages((a, b) => {
  describe('sync messages', () => {
    test('carry every kind of value, to a peer and to a newcomer', async () => {
      [a, b].forEach(registerMoney);
      const [writer, peer, newcomer] = [a.createStore({}), b.createStore({}), b.createStore({})];
      const channel = await meet([a, writer], [b, peer]);
      writer.set(everyKind());
      await channel.deliver();
      expect(peer.get()).toStrictEqual(everyKind());
      channel.join(b, newcomer);
      await channel.deliver();
      expect(newcomer.get()).toStrictEqual(everyKind());
    });

    test('give a newcomer the state, and keep what it wrote itself', async () => {
      const [first, second] = [a, b].map((copy) => copy.createStore({ left: 0, right: 0 }));
      const channel = await meet([a, first]);
      a.patch(first, { left: 1 });
      await channel.deliver();
      channel.join(b, second);
      b.patch(second, { right: 1 });
      await channel.deliver();
      expect([first.get(), second.get()]).toEqual(Array(2).fill({ left: 1, right: 1 }));
    });

    test('merge concurrent writes and deletions, and agree on a conflict', async () => {
      const [left, right] = [a, b].map((copy) => copy.createStore({ x: 0, y: 0, gone: 0, by: '' }));
      const channel = await meet([a, left], [b, right]);
      left.set({ x: 1, y: 0, by: 'a' });
      b.patch(right, { y: 1, by: 'b' });
      await channel.deliver();
      expect(left.get()).toEqual({ x: 1, y: 1, by: expect.stringMatching(/^[ab]$/) });
      expect(right.get()).toEqual(left.get());
    });

    test('let a write replace the one that it has seen', async () => {
      const [left, right] = [a.createStore(0), b.createStore(0)];
      const channel = await meet([a, left], [b, right]);
      for (let turn = 1; turn <= 6; turn++) {
        (turn % 2 ? left : right).set(turn);
        await channel.deliver();
        expect([left.get(), right.get()]).toEqual([turn, turn]);
      }
    });

    test("merge a collection's items and order", async () => {
      const [left, right] = [a, b].map((copy) => [copy, copy.collection(rowsOf(...'xyz'), byId)]);
      await expectCollectionsToMerge(await meet(left, right), left, right);
    });

    test('work beside persist on one storage', async () => {
      const storage = memoryStorage();
      const [left, right] = [a, b].map((copy) => copy.collection([], byId));
      const savers = [
        a.persist(left, { key: 'k', storage }),
        b.persist(right, { key: 'k', storage }),
      ];
      const channel = await meet([a, left], [b, right]);
      left.put({ id: 'x' });
      right.put({ id: 'y' });
      await channel.deliver();
      for (const saved of savers) await saved.flush().then(saved.stop);
      const later = a.collection([], byId);
      a.persist(later, { key: 'k', storage }).stop();
      expect(later.keys.get().toSorted()).toEqual(['x', 'y']);
    });
  });
});

onOnePage((a, b) => {
  describe("sync on the other's stores", () => {
    test('sends writes by every route', async () => {
      const [store, peer] = [0, 1].map(() => a.createStore({ user: { name: 'Ada' }, tags: [] }));
      const channel = await meet([b, store], [b, peer]);
      for (const write of [
        () => a.field(store, 'user', 'name').set('Grace'),
        () => b.field(store, 'user', 'name').set('Edith'),
        () => a.mutable(store).tags.push('new'),
        () => store.update((value) => ((value.user.name = 'Joan'), value)),
      ]) {
        write();
        await channel.deliver();
        expect(peer.get()).toEqual(store.get());
      }
    });

    test('merges collections', async () => {
      const [left, right] = [0, 1].map(() => a.collection(rowsOf(...'xyz'), byId));
      await expectCollectionsToMerge(await meet([b, left], [b, right]), [a, left], [b, right]);
    });

    test("the other's undo takes back this page's writes alone, and is sent", async () => {
      const [rows, peer] = [0, 1].map(() => a.collection(rowsOf('x'), byId));
      const history = a.undoable(rows);
      const channel = await meet([b, rows], [b, peer]);
      a.patch(rows.item('x'), { count: 1 });
      peer.put({ id: 'y', count: 0 });
      await channel.deliver();
      history.undo();
      await channel.deliver();
      expect([rows.get(), peer.get()]).toEqual([rowsOf('x', 'y'), rowsOf('x', 'y')]);
      expect(history.canUndo.get()).toBe(false);
    });

    test("the other's persist saves what a peer wrote", async () => {
      const options = { key: 'k', storage: memoryStorage() };
      const [store, peer, later] = [0, 1, 2].map(() => a.createStore({ count: 0 }));
      const saved = a.persist(store, options);
      const channel = await meet([b, store], [b, peer]);
      peer.set({ count: 1 });
      await channel.deliver();
      await saved.flush().then(saved.stop);
      b.persist(later, options).stop();
      expect(later.get()).toEqual({ count: 1 });
    });

    test('both sync one store, and it relays between their channels', async () => {
      const [left, middle, right] = [a, a, b].map((copy) => copy.createStore({ x: 0, y: 0 }));
      const channels = [await meet([a, left], [a, middle]), await meet([b, middle], [b, right])];
      a.patch(left, { x: 1 });
      b.patch(right, { y: 1 });
      for (const channel of [...channels, ...channels]) await channel.deliver();
      expect([left.get(), middle.get(), right.get()]).toEqual(Array(3).fill({ x: 1, y: 1 }));
    });
  });
});
