import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as Y from 'yjs';
import { z } from 'zod';
import { bound, updatesOf } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { Network } from '../../test/network';
import { countPasses } from '../../test/passes';
import { soak } from '../../test/soak';
import { memoryStorage } from '../../test/storages';
import {
  batch,
  collection,
  combine,
  createStore,
  field,
  intercept,
  transaction,
  undoable,
  validate,
} from '../index';
import { persist } from '../persist/index';

watchErrors();

const rows = (count: number) => Array.from({ length: count }, (_, id) => ({ id, n: id }));
const byId = { key: (row) => row.id };
const failing = (write) =>
  expect(() =>
    transaction(() => {
      write();
      throw new Error('no');
    }),
  ).toThrow('no');

/** Each connects the stores, and returns the function that delivers what they have sent. */
const links = {
  sync(stores) {
    const network = new Network();
    for (const store of stores) network.join(store);
    network.settle();
    return () => network.settle();
  },
  Yjs(stores) {
    const [from, to] = stores.map((store) => bound(store));
    const updates = updatesOf(from.doc);
    return () => updates.splice(0).forEach((update) => Y.applyUpdate(to.doc, update));
  },
};

describe.each([
  ['a collection', (list) => list, undefined],
  ['a sorted collection', (list) => list, (a, b) => a.n - b.n],
  [
    'a collection in a combined store',
    (list) => combine({ list, note: createStore('') }),
    undefined,
  ],
])('%s', (_, wrap, compare) => {
  test.each(Object.keys(links))(
    'is edited and appended to, with undo, validate, persist and %s, without a look at other items',
    (link) => {
      const looked = new Set();
      const key = ({ id }) => (looked.add(id), id);
      const [a, b] = [1, 2].map(() => collection(rows(199), { key, compare }));
      const stores = [a, b].map(wrap);
      for (const list of [a, b]) validate(list, z.object({ n: z.number() }), { each: true });
      for (const store of stores) {
        undoable(store);
        onTestFinished(persist(store, { key: 'k', storage: memoryStorage(), debounce: 1e6 }).stop);
      }
      const settle = links[link](stores);
      // The first edit and the first append may copy the starting value, once.
      a.put({ id: 40, n: 40.5 });
      a.put({ id: 199, n: 199 });
      settle();
      looked.clear();
      const passes = countPasses(200, () => {
        a.put({ id: 50, n: 50.5 });
        field(a.item(60), 'n').set(60.5);
        a.item(70).update((row) => ((row.n = 70.5), row));
        a.put({ id: 200, n: 200 });
        settle();
      });
      expect([passes, [...looked].sort((x, y) => x - y)]).toEqual([0, [50, 60, 70, 200]]);
      expect(countPasses(200, b.get)).toBeGreaterThan(0);
      expect(b.get()).toEqual(a.get());
    },
  );

  test('is appended to without a look at all that its undo group holds', () => {
    const list = collection([], { ...byId, compare });
    undoable(wrap(list), { group: 1e6 });
    for (const row of rows(200)) list.put(row);
    expect(countPasses(200, () => list.put({ id: 200, n: 200 }))).toBe(0);
  });

  test('ends the same on every peer, whatever mix of item and whole writes each makes', () => {
    const writes = {
      put: (list, id, n) => list.put({ id, n }),
      remove: (list, id) => list.remove(id),
      readd: (list, id, n) => batch(() => (list.remove(id), list.put({ id, n }))),
      inPlace: (list, id, n) => list.item(id).update((row) => row && ((row.n = n), row)),
      reverse: (list) => list.update((items) => items.toReversed()),
      fail: (list, id, n, history) =>
        failing(() => (list.remove(id), list.put({ id: id + 1, n }), history.undo())),
      undo: (_list, _id, _n, history) => history.undo(),
    };
    const step = fc.tuple(
      fc.nat(1),
      fc.constantFrom('put', ...Object.keys(writes)),
      fc.nat(5),
      fc.nat(3),
      fc.boolean(),
    );
    const property = fc.property(fc.array(step, { minLength: 5, maxLength: 25 }), (steps) => {
      const network = new Network();
      const peers = [1, 2].map(() => {
        const list = collection(rows(3), { ...byId, compare });
        const store = wrap(list);
        return { list, history: undoable(store), ...network.join(store) };
      });
      network.settle();
      for (const [who, name, id, n, delivers] of steps) {
        writes[name](peers[who].list, id, n, peers[who].history);
        if (!delivers) continue;
        network.settle();
        expect(peers[1].list.get()).toEqual(peers[0].list.get());
      }
      for (const { stop, errors } of peers) expect((stop(), errors)).toEqual([]);
    });
    fc.assert(property, { seed: 10, numRuns: soak(30, 400) });
  });
});

test('an object that was edited while it was out of the store is sent as it is now', () => {
  const network = new Network();
  const [a, b] = network.meet(() => createStore<any>({}));
  const draft = { text: 'first' };
  a.store.set({ draft });
  a.store.set({});
  draft.text = 'second';
  a.store.set({ draft });
  network.settle();
  expect(b.store.get()).toEqual({ draft: { text: 'second' } });
});

test.each([
  ['a `set` of its own', (list, seen) => ({ ...list, set: (all) => (seen(all), list.set(all)) })],
  [
    'an interceptor',
    (list, seen) => (intercept(list, (w, next) => (seen(w.value), next(w.value))), list),
  ],
])("a collection with %s gets a peer's items as one whole value", (_, wrap) => {
  const network = new Network();
  const [a, b] = [1, 2].map(() => collection(rows(1), byId));
  const values = [];
  network.join(combine({ list: a }));
  network.join(combine({ list: wrap(b, (value) => values.push(value)) }));
  network.settle();
  batch(() => [1, 2].forEach((id) => a.put({ id, n: id })));
  network.settle();
  expect(values).toEqual([rows(3)]);
});

test('a field that counts into a collection by index has a history of its own', () => {
  const list = collection(
    [7, 8].map((id) => ({ id, n: 0 })),
    byId,
  );
  const history = undoable(field(list, 1, 'n'));
  list.put({ id: 7, n: 1 });
  list.put({ id: 8, n: 2 });
  expect(history.past.get()).toEqual([0]);
});

test('a history that began in a failed transaction starts from the value that was put back', () => {
  const count = createStore(0);
  let history;
  failing(() => {
    count.set(1);
    history = undoable(count);
  });
  count.set(2);
  expect(history.past.get()).toEqual([0]);
});

test.each([5, 500])('undo skips what a peer changed, %i of its edits ago', (edits) => {
  const network = new Network();
  const [a, b] = network.meet(() => collection(rows(3), byId));
  const history = undoable(a.store);
  batch(() => [0, 1].forEach((id) => a.store.put({ id, n: -1 })));
  b.store.put({ id: 0, n: 100 });
  for (let n = 1; n <= edits; n++) b.store.put({ id: 2, n });
  network.settle();
  a.store.put({ id: 2, n: -1 });
  history.jump(-2);
  expect(a.store.get().map(({ n }) => n)).toEqual([100, 1, edits]);
});

test('a history stops with its signal, and one that is aborted starts none', () => {
  const count = createStore(0);
  const controller = new AbortController();
  const histories = [controller.signal, AbortSignal.abort()].map((signal) =>
    undoable(count, { signal }),
  );
  count.set(1);
  expect(histories.map(({ canUndo }) => canUndo.get())).toEqual([true, false]);
  controller.abort();
  count.set(2);
  for (const history of histories) history.undo();
  expect(count.get()).toBe(2);
});
