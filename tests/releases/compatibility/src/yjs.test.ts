import { describe, expect, onTestFinished, test } from 'vitest';
import * as Y from 'yjs';
import { onOnePage, onTwoPages } from './pairs';
import { byId, everyKind, idle, registerMoney, rowsOf } from './support';

function bind(copy, store, update?: Uint8Array) {
  const doc = new Y.Doc();
  onTestFinished(() => doc.destroy());
  if (update) Y.applyUpdate(doc, update);
  copy.bindYjs(store, doc, 'state');
  return doc;
}

async function exchange(left: Y.Doc, right: Y.Doc) {
  await idle();
  const updates = [left, right].map((doc) => Y.encodeStateAsUpdate(doc));
  Y.applyUpdate(left, updates[1]);
  Y.applyUpdate(right, updates[0]);
  await idle();
}

async function expectCollectionsToMerge([a, left], [b, right]) {
  const docs = [bind(a, left), bind(b, right)] as const;
  await exchange(...docs);
  a.patch(left.item('x'), { count: 1 });
  left.remove('y');
  b.patch(right.item('x'), { note: 'new' });
  right.put({ id: 'w', count: 0 });
  await exchange(...docs);
  const merged = [{ id: 'x', count: 1, note: 'new' }, ...rowsOf('z', 'w')];
  expect([left.get(), right.get()]).toEqual([merged, merged]);
  left.update((rows) => rows.toReversed());
  await exchange(...docs);
  expect(right.keys.get()).toEqual(['w', 'z', 'x']);
}

onTwoPages((a, b) => {
  describe('Yjs documents', () => {
    test('one that a wrote opens in b, with every kind of value', async () => {
      [a, b].forEach(registerMoney);
      const [writer, reader] = [a.createStore({}), b.createStore({})];
      const doc = bind(a, writer);
      writer.set(everyKind());
      await idle();
      bind(b, reader, Y.encodeStateAsUpdate(doc));
      expect(reader.get()).toStrictEqual(everyKind());
    });

    test('edits made before they ever met merge, and the initial items are there once', async () => {
      const [left, right] = [a, b].map((copy) => copy.createStore({ x: 0, y: 0, tags: ['old'] }));
      const docs = [bind(a, left), bind(b, right)] as const;
      a.patch(left, { x: 1, tags: ['old', 'a'] });
      b.patch(right, { y: 1, tags: ['b', 'old'] });
      await exchange(...docs);
      const merged = { x: 1, y: 1, tags: ['b', 'old', 'a'] };
      expect([left.get(), right.get()]).toEqual([merged, merged]);
    });

    test("a collection's items and order merge", async () => {
      const [left, right] = [a, b].map((copy) => [copy, copy.collection(rowsOf(...'xyz'), byId)]);
      await expectCollectionsToMerge(left, right);
    });
  });
});

onOnePage((a, b) => {
  describe("bindYjs on the other's stores", () => {
    test('merges collections', async () => {
      const [left, right] = [0, 1].map(() => [b, a.collection(rowsOf(...'xyz'), byId)]);
      await expectCollectionsToMerge(left, right);
    });

    test("the other's undo takes back this page's writes alone", async () => {
      const [store, peer] = [0, 1].map(() => a.createStore({ x: 0, y: 0 }));
      const history = a.undoable(store);
      const docs = [bind(b, store), bind(b, peer)] as const;
      a.field(store, 'x').set(1);
      a.field(peer, 'y').set(1);
      await exchange(...docs);
      history.undo();
      await exchange(...docs);
      expect([store.get(), peer.get()]).toEqual(Array(2).fill({ x: 0, y: 1 }));
    });
  });
});
