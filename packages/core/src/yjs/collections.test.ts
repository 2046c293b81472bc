import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as Y from 'yjs';
import { bundleCopy, evaluate } from '../../test/copies';
import { bound, device, meet } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { soak } from '../../test/soak';
import { batch, collection, combine, createStore, intercept, patch } from '../index';

const takeErrors = watchErrors();
const copy = evaluate(bundleCopy({ index: '*', 'yjs/index': '*' }, ['--external:yjs']), { yjs: Y });
const rowsOf = (...ids) => ids.map((id) => ({ id, n: 0 }));
const list = (...ids) => collection<any, any>(rowsOf(...ids), { key: (row) => row.id });

describe.each([
  ['alone', (rows) => rows],
  ['in a combined object', (rows) => combine({ title: createStore(''), rows })],
  ['in a combined array', (rows) => combine([createStore(''), rows])],
])('a collection %s', (_, wrap) => {
  test('has no other item read when one is edited or added, on either device', () => {
    const key = vi.fn((row) => row.id);
    const [a, b] = [0, 1].map(() => {
      const rows = collection<any, any>(rowsOf(...Array(200).keys()), { key });
      return { rows, ...bound(wrap(rows)) };
    });
    for (const { rows } of [a, b]) {
      patch(rows.item(0), { n: rows.item(0).get().n + 1 });
      meet(a, b);
    }
    const order: any = [...a.doc.store.clients.values()]
      .flat()
      .find((item: any) => item.parentSub === '$order');
    const first = order.content.type._start;
    const start = vi.fn(() => first);
    Object.defineProperty(order.content.type, '_start', { get: start });
    const entries = vi.spyOn(Y.Map.prototype, 'entries');
    onTestFinished(() => entries.mockRestore());
    key.mockClear();

    for (const [index, { rows }] of [a, b, a].entries()) {
      patch(rows.item(7), { n: index + 1 });
      rows.put({ id: `new ${index}` });
      meet(a, b);
    }
    expect(key.mock.calls.length).toBeLessThan(50);
    expect(entries.mock.contexts.filter((map: any) => map.has('$kind'))).toEqual([]);
    expect(start).not.toHaveBeenCalled();
    expect(b.rows.get()).toEqual(a.rows.get());
    expect(b.rows.keys.get().slice(-3)).toEqual(['new 0', 'new 1', 'new 2']);
    expect(b.rows.item(7).get().n).toBe(3);
  });
});

test('the parts of a combined array merge', () => {
  const [a, b] = [0, 1].map(() => {
    const [title, rows] = [createStore(''), list(1)];
    return { title, rows, ...bound(combine([title, rows])) };
  });
  a.rows.put({ id: 2, n: 0 });
  meet(a, b);
  a.title.set('T');
  b.rows.put({ id: 3, n: 0 });
  meet(a, b);
  for (const { store } of [a, b]) expect(store.get()).toEqual(['T', rowsOf(1, 2, 3)]);
});

test('a collection and a plain array read each other', () => {
  const [keyed, plain] = [bound(list(1)), device([])];
  keyed.store.put({ id: 2, n: 0 });
  meet(keyed, plain);
  const [first] = plain.store.get();
  patch(keyed.store.item(2), { n: 1 });
  meet(keyed, plain);
  expect(plain.store.get()[0]).toBe(first);
  plain.store.update((rows) => [{ id: 0 }, ...rows]);
  meet(keyed, plain);
  keyed.store.remove(1);
  meet(keyed, plain);
  for (const { store } of [keyed, plain]) expect(store.get()).toEqual([{ id: 0 }, { id: 2, n: 1 }]);
});

test.each([
  ['a collection', () => list(1, 2)],
  ['an array', () => createStore(rowsOf(1, 2))],
])('a refused row of %s holds no later change back, and comes in once corrected', (_, create) => {
  const [a, b] = [bound(create()), bound(create())];
  intercept(b.store, ({ value }: any, next) => {
    if (value.some(({ n }) => n < 0)) throw new Error('negative');
    next(value);
  });
  const edit = (id, n) => {
    a.store.update((rows) => rows.map((row) => (row.id === id ? { id, n } : row)));
    meet(a, b);
    return b.store.get().map(({ n }) => n);
  };
  expect(edit(1, -1)).toEqual([0, 0]);
  expect(takeErrors()).toEqual([expect.stringContaining('negative')]);
  expect(edit(2, 5)).toEqual([0, 5]);
  expect(edit(1, 4)).toEqual([4, 5]);
});

test('an item that cannot be shared stays on its page, and the others travel', () => {
  class Widget {
    id = 'widget';
  }
  const [a, b] = [bound(list(1)), bound(list(1))];
  const widget = new Widget();
  a.store.put(widget);
  expect(takeErrors()).toEqual([expect.stringContaining('keeps widget out')]);
  a.store.put({ id: 2, n: 0 });
  meet(a, b);
  b.store.update((rows) => rows.toReversed());
  meet(a, b);
  expect([a.store.get(), b.store.get()]).toEqual([[...rowsOf(2, 1), widget], rowsOf(2, 1)]);
});

test.each([
  ['a collection', undefined],
  ['a sorted collection with ties', (a, b) => (a.n % 3) - (b.n % 3)],
])(
  'after any step, %s shows what a newcomer reads from its document',
  (_, compare) => {
    const options = { key: (row) => row.id, compare };
    const kinds = ['put', 'put', 'edit', 'remove', 'move', 'deliver', 'deliver', 'deliver'];
    const step = fc.tuple(fc.constantFrom(...kinds), fc.nat(1000));
    const turn = fc.tuple(fc.nat(2), fc.array(step, { minLength: 1, maxLength: 3 }));
    const openReleased = (doc) => {
      const store = copy.collection(rowsOf(0, 1), options);
      return { store, doc, unbind: copy.bindYjs(store, doc, 'state') };
    };

    const scenario = fc.property(fc.array(turn, { minLength: 30, maxLength: 40 }), (turns) => {
      const docs = [1, 2, 3].map((clientID) => Object.assign(new Y.Doc(), { clientID }));
      const devices = docs.map((doc, index) =>
        index < 2 ? bound(collection<any, any>(rowsOf(0, 1), options), doc) : openReleased(doc),
      );
      devices[0].store.put({ id: 2, n: 0 });
      meet(...devices);
      const inboxes = docs.map(() => []);
      docs.forEach((doc, from) =>
        doc.on('update', (update) => inboxes.forEach((box, to) => to !== from && box.push(update))),
      );

      turns.forEach(([who, steps], n) => {
        const { store, doc } = devices[who];
        batch(() => {
          for (const [kind, pick] of steps) {
            const [id, inbox] = [pick % 8, inboxes[who]];
            const row = store.item(id).get();
            if (kind === 'put') store.put({ id, n });
            else if (kind === 'edit' && row) store.put({ ...row, [who]: n });
            else if (kind === 'remove') store.remove(id);
            else if (kind === 'move' && row)
              store.update((all) => [row, ...all.filter((r) => r !== row)]);
            else for (const update of inbox.splice(0, 1 + (pick % 4))) Y.applyUpdate(doc, update);
          }
        });
        const copy = new Y.Doc();
        Y.applyUpdate(copy, Y.encodeStateAsUpdate(doc));
        expect(store.get()).toEqual(openReleased(copy).store.get());
      });
      meet(...devices);
      for (const { store } of devices) expect(store.get()).toEqual(devices[2].store.get());
    });
    fc.assert(scenario, { seed: 10, numRuns: soak(10, 300), endOnFailure: true });
  },
  300_000,
);
