import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import * as Y from 'yjs';
import { bound, device, meet, send, updatesOf } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { record } from '../../test/record';
import { registerClass } from '../codec/index';
import {
  batch,
  computed,
  createStore,
  field,
  intercept,
  lens,
  opaque,
  patch,
  transaction,
  undoable,
} from '../index';
import { bindYjs } from './index';

const takeErrors = watchErrors();
const append = (store, ...items) => store.update((list) => [...list, ...items]);

function pair(initial, { haveMet = true } = {}) {
  const devices = [device(initial), device(initial)];
  if (haveMet) meet(...devices);
  return devices;
}

function expectAll(devices, value) {
  meet(...devices);
  for (const { store } of devices) expect(store.get()).toEqual(value);
}

describe.each([
  ['devices that have met', true],
  ['devices that each started offline', false],
])('%s', (_, haveMet) => {
  test('keep edits to different paths', () => {
    const [a, b] = pair({ user: { name: 'Ann', age: 1, city: 'Oslo' } }, { haveMet });
    field(a.store, 'user', 'name').set('Bo');
    b.store.set({ user: { name: 'Ann', age: 2 } });
    expectAll([a, b], { user: { name: 'Bo', age: 2 } });
  });

  test('keep both appended items, even equal ones, and the initial items once', () => {
    const [a, b] = pair({ list: ['first'] }, { haveMet });
    append(field(a.store, 'list'), 'x');
    append(field(b.store, 'list'), 'x');
    expectAll([a, b], { list: ['first', 'x', 'x'] });
  });

  test('agree on one of two values for a path', () => {
    const [a, b] = pair(0, { haveMet });
    a.store.set(1);
    b.store.set(2);
    meet(a, b);
    expect([1, 2]).toContain(a.store.get());
    expect(b.store.get()).toBe(a.store.get());
  });

  test('merge edits to one item of an array while items shift', () => {
    const [a, b] = pair([{ text: 'a' }, { text: 'b', done: false }], { haveMet });
    a.store.update((list) => list.slice(1));
    field(a.store, 0, 'text').set('B');
    field(b.store, 1, 'done').set(true);
    expectAll([a, b], [{ text: 'B', done: true }]);
  });

  test('tell items apart by id, also in an array that was built anew', () => {
    const [a, b] = pair([{ id: 1 }, { id: 2, n: 0 }], { haveMet });
    a.store.set([{ id: 3 }, { id: 2, n: 0, note: 'a' }]);
    b.store.set([{ id: 4 }, { id: 2, n: 1 }, { id: 5 }]);
    meet(a, b);
    expect(
      a.store
        .get()
        .map(({ id }) => id)
        .sort(),
    ).toEqual([2, 3, 4, 5]);
    expect(a.store.get()).toContainEqual({ id: 2, n: 1, note: 'a' });
  });

  test('merge Maps and Sets by key', () => {
    const [a, b] = pair({ map: new Map([[1, { n: 0 }]]), set: new Set([1, '1']) }, { haveMet });
    a.store.set({ map: new Map([[1, { n: 1 }]]), set: new Set(['1']) });
    b.store.set({
      map: new Map<any, any>([
        [1, { n: 0 }],
        ['1', 2],
      ]),
      set: new Set([1, '1', 2]),
    });
    expectAll([a, b], {
      map: new Map<any, any>([
        [1, { n: 1 }],
        ['1', 2],
      ]),
      set: new Set(['1', 2]),
    });
  });

  test('let a removal beat an edit inside what was removed', () => {
    const [a, b] = pair({ draft: { text: '' } }, { haveMet });
    a.store.set({});
    field(b.store, 'draft', 'text').set('hi');
    expectAll([a, b], {});
  });
});

describe('a newcomer', () => {
  function established() {
    const old = device({ title: 'Plan', list: ['a'], colour: 'red' });
    patch(old.store, { title: 'Launch', list: ['a', 'b'] });
    return old;
  }

  // Which client wins a tie in Yjs follows from the content, so one initial value proves little.
  test.each([...Array(12).keys()])('never overwrites the document (%i)', (n) => {
    const old = established();
    const reader = device({ title: `Mine ${n}`, list: ['sample'], colour: 'blue' });
    const writer = device({ title: `Ours ${n}`, list: ['sample'], colour: 'blue' });
    append(field(writer.store, 'list'), 'c');
    expectAll([reader, writer, old], { title: 'Launch', list: ['a', 'b', 'c'], colour: 'red' });
  });

  test('takes the value of a document that is loaded already, and writes nothing', () => {
    const doc = new Y.Doc();
    send(established(), { doc });
    const updates = updatesOf(doc);
    expect(bound(createStore({ title: '' }), doc).store.get().title).toBe('Launch');
    expect(updates).toEqual([]);
  });

  test('keeps what it wrote before binding', () => {
    const old = established();
    const doc = new Y.Doc();
    send(old, { doc });
    const store = createStore({ title: 'Plan', list: ['a'], colour: 'red' });
    patch(store, { list: ['a', 'c'], colour: 'green' });
    expectAll([old, bound(store, doc)], {
      title: 'Launch',
      list: ['a', 'b', 'c'],
      colour: 'green',
    });
  });

  // Yjs gives a tie to the higher client id.
  describe.each([1, 3])('with client id %i, that writes before the document comes,', (id) => {
    function pairWith(initial) {
      const [old, late] = pair(initial, { haveMet: false });
      [old.doc.clientID, late.doc.clientID] = [2, id];
      return [old, late];
    }

    test('has its writes laid over the older ones', () => {
      const [old, late] = pairWith({ theme: 'light', size: 1, tip: '', rows: [{ id: 1, n: 0 }] });
      old.store.set({ theme: 'dark', size: 2, tip: 'old', rows: [{ id: 2 }, { id: 1, n: 1 }] });
      patch(old.store, { note: 'old' });
      old.store.update(({ note: _, ...rest }) => rest);
      late.store.set({ theme: 'blue', size: 1, note: 'new', rows: [{ id: 1, n: 2 }, { id: 3 }] });
      const rows = [{ id: 2 }, { id: 1, n: 2 }, { id: 3 }];
      expectAll([old, late], { theme: 'blue', size: 2, note: 'new', rows });
    });

    test('gives way to what is written after them', () => {
      const [old, late] = pairWith(0);
      old.store.set(1);
      late.store.set(2);
      meet(old, late);
      old.store.set(3);
      expectAll([old, late], 3);
    });

    test('gives way to a later write if it was the first itself', () => {
      const [other, first] = pairWith(0);
      first.store.set(1);
      send(first, other);
      other.store.set(2);
      expectAll([first, other], 2);
    });
  });

  test("does not remove the document's items by removing its own samples", () => {
    const old = device([{ text: 'real', done: false }]);
    append(old.store, { text: 'more', done: false });
    const late = device([
      { text: 'sample', done: false },
      { text: 'tour', done: false },
    ]);
    late.store.set([]);
    expectAll([old, late], old.store.get());
    expect(late.store.get()).toHaveLength(2);
  });

  test('has its early edits moved once, so that later edits neither repeat nor lose to them', () => {
    const old = established();
    const late = device({ title: '', list: [], colour: '' });
    patch(late.store, { list: ['c'], colour: 'green' });
    meet(old, late);
    patch(old.store, { colour: 'black' });
    append(field(late.store, 'list'), 'd');
    expectAll([old, late], { title: 'Launch', list: ['a', 'b', 'c', 'd'], colour: 'black' });
  });

  test('that is gone by the time that its edits arrive still has them count', () => {
    const old = established();
    const late = device({ title: '', list: [], colour: '' });
    patch(late.store, { list: ['c'] });
    send(late, old);
    expect(old.store.get().list).toEqual(['a', 'b', 'c']);
    patch(old.store, { list: ['a'] });
    expectAll([old, device({})], { title: 'Launch', list: ['a'], colour: 'red' });
  });

  test('gives an empty document its value once a provider has spoken, and not before', () => {
    const first = device(['mine']);
    expect(first.doc.getMap('state').size).toBe(0);
    const { clientID } = first.doc;
    const server = { doc: new Y.Doc() };
    meet(server, first);
    const second = device([]);
    meet(server, second);
    expect(second.store.get()).toEqual(['mine']);
    expect(first.doc.clientID).toBe(clientID);
  });
});

describe('a remote edit', () => {
  test('keeps the identity of untouched branches, also of items that shift', () => {
    const [a, b] = pair({
      user: { at: new Date(0), n: 0 },
      tags: ['x'],
      list: [{ n: 1 }, { n: 2 }],
    });
    const before = b.store.get();
    const tags = record(field(b.store, 'tags'));
    field(a.store, 'user', 'n').set(1);
    field(a.store, 'list').update((list) => [{ n: 0 }, ...list]);
    meet(a, b);
    const after = b.store.get();
    expect(after.user.at).toBe(before.user.at);
    expect(after.list[1]).toBe(before.list[0]);
    expect(after.list[2]).toBe(before.list[1]);
    expect(tags).toHaveLength(1);
    expect(before.user.n).toBe(0);
  });

  test('that changes nothing notifies nobody', () => {
    const [a, b] = pair({ list: [{ at: new Date(0) }] }, { haveMet: false });
    const seen = record(b.store);
    meet(a, b);
    a.store.set(structuredClone(a.store.get()));
    meet(a, b);
    expect(seen).toHaveLength(1);
  });

  test('is one change for a batch, and is not sent back', () => {
    const [a, b] = pair({ x: 0, y: 0 });
    const [sent, seen, received] = [updatesOf(a.doc), record(b.store), updatesOf(b.doc)];
    batch(() => {
      patch(a.store, { x: 1 });
      patch(a.store, { y: 1 });
    });
    meet(a, b);
    expect([sent.length, received.length]).toEqual([1, 1]);
    expect(seen).toEqual([
      { x: 0, y: 0 },
      { x: 1, y: 1 },
    ]);
  });

  test("that arrives inside a batch merges with the batch's writes", () => {
    const [a, b] = pair(['a']);
    append(a.store, 'b');
    batch(() => {
      append(b.store, 'c');
      send(a, b);
    });
    expectAll([a, b], ['a', 'b', 'c']);
  });

  test('outlives a transaction that fails, whose writes are never sent', () => {
    const [a, b] = pair(['a']);
    append(a.store, 'b');
    const failing = () => {
      append(b.store, 'c');
      send(a, b);
      throw new Error('no');
    };
    expect(() => transaction(failing)).toThrow('no');
    expectAll([a, b], ['a', 'b']);
  });

  test("may be answered by a subscriber, or by one of the document's observers", () => {
    const [a, b] = pair({ list: ['a'], n: 0 });
    field(b.store, 'list').subscribe(({ length }) => patch(b.store, { n: length }));
    b.doc.once('beforeObserverCalls', () => append(field(b.store, 'list'), 'c'));
    patch(a.store, { list: ['z', 'a'] });
    send(a, b);
    expectAll([a, b], { list: ['z', 'a', 'c'], n: 3 });
  });
});

describe('values', () => {
  class Money {
    constructor(public cents) {}
  }
  registerClass('Money', Money, { encode: ({ cents }) => cents, decode: (n) => new Money(n) });

  test('arrive with their types', () => {
    const [a, b] = pair(null);
    const value = {
      list: [undefined, null, NaN, -0, 1n, 0.1, 2 ** 60, [], {}, new Date(5), '\ud83d', /x/g],
      missing: undefined,
      price: new Money(5),
      byObject: new Map([[{ n: 1 }, 2]]),
      bytes: new Uint8Array([1, 2]),
      $kind: { $codec: '[1]', $outside: 'store', $$: 1, '': 2, '\ud83d': 3 },
    };
    a.store.set(value);
    meet(a, b);
    expect(b.store.get()).toStrictEqual(value);
  });

  test('of another realm merge, and start the same tree, as local ones do', () => {
    const foreign = (code) => runInNewContext(`(${code})`);
    const a = bound(
      createStore(foreign('{ map: new Map([[1, 1]]), set: new Set([1]), at: new Date(0) }')),
    );
    const b = device({ map: new Map([[1, 1]]), set: new Set([1]), at: new Date(0) });
    a.store.set(foreign('{ map: new Map([[1, 2]]), set: new Set([0, 1]), at: new Date(5) }'));
    patch(b.store, { map: new Map([[1, 1]]).set(2, 2), set: new Set([1, 2]) });
    meet(a, b);
    expect(b.doc.getMap('state').size).toBe(1);
    expect(b.store.get()).toEqual({
      map: new Map([[1, 2]]).set(2, 2),
      set: new Set([0, 1, 2]),
      at: new Date(5),
    });
    expect([...a.store.get().set]).toEqual([0, 1, 2]);
  });

  test('that are opaque stay on the page, as they are', () => {
    const [a, b] = pair({ n: 0 });
    const socket = opaque({ url: 'private' });
    patch(a.store, { socket });
    expect(takeErrors()).toEqual([expect.stringContaining('keeps socket out')]);
    patch(b.store, { n: 1 });
    meet(a, b);
    expect([a.store.get().n, b.store.get()]).toEqual([1, { n: 1 }]);
    expect(a.store.get().socket).toBe(socket);
  });

  test.each([
    ['in an object', (bytes) => ({ bytes }), (value) => value.bytes],
    ['as the whole value', (bytes) => bytes, (value) => value],
  ])('that are typed arrays %s can be edited in place, on either device', (_, wrap, unwrap) => {
    const devices = pair(wrap(new Uint8Array(1)));
    for (const [index, { store }] of [...devices, ...devices].entries()) {
      unwrap(store.get())[0] = index + 1;
      store.set(store.get());
      expectAll(devices, wrap(new Uint8Array([index + 1])));
    }
  });

  test('treat __proto__ as a key like any other', () => {
    const [a, b] = pair({});
    a.store.set(JSON.parse('{"__proto__":{"admin":true}}'));
    meet(a, b);
    expect(Object.entries(b.store.get())).toEqual([['__proto__', { admin: true }]]);
    expect(b.store.get().admin).toBeUndefined();
  });

  test('that cannot be shared are reported once, stay on the page, and hold nothing back', () => {
    const [a, b] = pair({ x: 0, y: 0 });
    const onSave = () => {};
    const loop: any = {};
    loop.self = loop;
    patch(a.store, { onSave, loop, x: 1 });
    expect(takeErrors()).toEqual([
      expect.stringMatching(/"state" keeps onSave out of its Yjs document: the function/),
      expect.stringMatching(/keeps loop.self out .* contains itself/),
    ]);
    for (const y of [1, 2]) {
      patch(b.store, { y });
      meet(a, b);
      patch(a.store, { x: y });
    }
    meet(a, b);
    expect(a.store.get()).toEqual({ x: 2, y: 2, onSave, loop });
    expect(b.store.get()).toEqual({ x: 2, y: 2, loop: {} });
  });

  test('leave a list unshared until its bad item is gone', () => {
    const [a, b] = pair(['a']);
    append(a.store, Symbol('b'), 'c');
    expect(takeErrors()).toEqual([expect.stringContaining('keeps [1] out')]);
    append(b.store, 'd');
    meet(a, b);
    expect(a.store.get()).toHaveLength(3);
    a.store.update((list) => list.filter((item) => typeof item === 'string'));
    expectAll([a, b], ['a', 'd', 'c']);
  });

  test.each([
    ['an object', (list) => ({ list }), ['list']],
    ['an item', (list) => [{ id: 1, list }], [0, 'list']],
  ])("lose no peer's edit to a list in %s that is unshared for a while", (_, wrap, path) => {
    const [a, b] = pair(wrap(['a']));
    const [ours, theirs] = [a, b].map(({ store }) => (field as any)(store, ...path));
    append(ours, Symbol('b'), 'c');
    for (const item of ['d', 'e']) {
      append(theirs, item);
      meet(a, b);
    }
    expect(takeErrors()).toEqual([expect.stringContaining('list[1] out')]);
    ours.update((list) => list.filter((item) => typeof item === 'string'));
    expectAll([a, b], wrap(['a', 'd', 'e', 'c']));
  });

  test('are refused below 200 levels', () => {
    const [a, b] = pair({});
    let deep = {};
    for (let level = 0; level < 20_000; level++) deep = { deep };
    a.store.set({ deep, n: 1 });
    expect(takeErrors()).toEqual([expect.stringContaining('more than 200 levels deep')]);
    meet(a, b);
    expect(b.store.get().n).toBe(1);
  });

  test('keep their getters', () => {
    const create = () =>
      createStore({
        n: 1,
        get double() {
          return this.n * 2;
        },
      });
    const [a, b] = [bound(create()), bound(create())];
    field(a.store, 'n').set(4);
    meet(a, b);
    expect(b.store.get().double).toBe(8);
  });
});

describe('a document that is not ours', () => {
  test.each([
    ['other data', (root) => root.set('title', 'x'), 'Choose another name'],
    ['a later layout', (root) => root.set('1', new Y.Map([['format', 2]])), 'Update Crosstore'],
  ])('with %s is reported and left alone', (_, fill, wayOut) => {
    const doc = new Y.Doc();
    fill(doc.getMap('state'));
    const updates = updatesOf(doc);
    const { store } = bound(createStore(0), doc);
    store.set(1);
    expect(takeErrors()).toEqual([
      expect.stringContaining(wayOut),
      expect.stringContaining(wayOut),
    ]);
    expect([store.get(), updates]).toEqual([1, []]);
  });

  test.each([
    ['a Y.Text', () => new Y.Text('hi'), 'did not write'],
    ['damaged text', () => ({ $codec: '{oops' }), 'damaged'],
  ])('with %s inside is reported, and other edits go on', (_, content, problem) => {
    const [a, b] = pair({ x: 0, y: 0 });
    b.unbind();
    const [tree] = b.doc.getMap<any>('state').values();
    tree.get('value').set('odd', content());
    meet(a, b);
    expect(takeErrors()).toEqual([expect.stringContaining(problem)]);
    tree.get('value').set('x', 1);
    meet(a, b);
    patch(a.store, { y: 1 });
    meet(a, b);
    expect(a.store.get()).toEqual({ x: 1, y: 1 });
    expect([tree.get('value').get('y'), tree.get('value').has('odd')]).toEqual([1, true]);
  });
});

describe('binding', () => {
  test('refuses bad arguments', () => {
    const doc = new Y.Doc();
    doc.getText('notes');
    expect(() => bindYjs(computed(() => 0) as any, doc, 'n')).toThrow('bindYjs');
    const view = lens(createStore(0), { get: (n) => n, set: (n) => n });
    expect(() => bindYjs(view, doc, 'n')).toThrow('the store behind it');
    expect(() => bindYjs(createStore(0), {} as any, 'n')).toThrow('needs a Y.Doc');
    expect(() => bindYjs(createStore(0), doc, '')).toThrow('needs a name');
    expect(() => bindYjs(createStore(0), doc, 'notes')).toThrow('Choose another name');
  });

  test('keeps names apart, and joins two stores of one name', () => {
    const doc = new Y.Doc();
    const [one, same, other] = [createStore(0), createStore(0), createStore(0)];
    bindYjs(one, doc, 'a');
    bindYjs(same, doc, 'a');
    bindYjs(other, doc, 'b');
    one.set(1);
    other.set(2);
    expect([one.get(), same.get(), other.get()]).toEqual([1, 1, 2]);
  });

  test('ends in both directions, and merges what both did on binding again', () => {
    const [a, b] = pair({ list: [], n: 0 });
    patch(a.store, { list: ['a'], n: 1 });
    meet(a, b);
    b.unbind();
    b.unbind();
    patch(a.store, { n: 2 });
    append(field(b.store, 'list'), 'b');
    meet(a, b);
    expect([a.store.get().list, b.store.get().n]).toEqual([['a'], 1]);
    expectAll([a, bound(b.store, b.doc)], { list: ['a', 'b'], n: 2 });
  });

  test("to another document brings none of the first one's edits into it", () => {
    const [mine, other] = [device([]), device([])];
    append(other.store, 'theirs');
    append(mine.store, 'private');
    meet({ doc: new Y.Doc() }, mine);
    mine.unbind();
    expectAll([other, bound(mine.store)], ['theirs']);
  });

  test('twice, as a hot reload may, repeats no edit', () => {
    const [a, b] = pair([]);
    bound(a.store, a.doc);
    append(a.store, 'a');
    append(b.store, 'b');
    meet(a, b);
    expect(a.store.get().toSorted()).toEqual(['a', 'b']);
    expectAll([a, b], a.store.get());
  });

  test('ends with its signal, and does not start with an aborted one', () => {
    const [doc, controller] = [new Y.Doc(), new AbortController()];
    const [first, second] = [createStore(0), createStore(0)];
    bindYjs(first, doc, 'state', { signal: controller.signal });
    first.set(1);
    controller.abort();
    first.set(2);
    bindYjs(second, doc, 'state', { signal: controller.signal });
    expect([second.get(), bound(createStore(0), doc).store.get()]).toEqual([0, 1]);
  });

  test('ends with the document', () => {
    const { store, doc } = device(0);
    doc.destroy();
    const transact = vi.spyOn(doc, 'transact');
    store.set(1);
    expect(transact).not.toHaveBeenCalled();
  });

  test('fills the document again after somebody has cleared it', () => {
    const [a, b] = pair(['a']);
    a.doc.getMap('state').clear();
    append(a.store, 'b');
    expectAll([a, b], ['a', 'b']);
  });
});

describe('a store that leaves its room', () => {
  const edit = (value) => (value.notes.push('private'), value);

  test.each([
    ['a write', (value) => ({ notes: [...value.notes, 'private'] })],
    ['an edit in place', edit],
  ])('starts an empty one from its initial value, after %s', (_, change) => {
    const first = device({ notes: [] });
    const history = undoable(first.store);
    first.store.update(change);
    first.unbind();
    const second = bound(first.store);
    history.undo();
    append(field(second.store, 'notes'), 'public');
    expectAll([second, device({ notes: [] })], { notes: ['public'] });
    expect(Buffer.from(Y.encodeStateAsUpdate(second.doc)).includes('private')).toBe(false);
    expect(bound(createStore({}), first.doc).store.get()).toEqual({ notes: ['private'] });
  });

  test('does so in one batch, and through another view of the same path', () => {
    const store = createStore({ notes: [], draft: 'kept' });
    const first = bound(field(store, 'notes'));
    append(first.store, 'private');
    batch(() => (first.unbind(), bound(field(store, 'notes'))));
    expect(store.get()).toEqual({ notes: [], draft: 'kept' });
    expect(bound(createStore([]), first.doc).store.get()).toEqual(['private']);
  });

  test('stays unbound if it refuses its initial value', () => {
    const first = device([]);
    append(first.store, 'private');
    first.unbind();
    intercept(first.store, ({ value }: any, next) => {
      if (!value.length) throw new Error('empty');
      next(value);
    });
    const second = bound(first.store);
    append(second.store, 'more');
    expect(String(takeErrors())).toContain('cannot be reset');
    expect(second.doc.getMap('state').size).toBe(0);
  });
});

describe('a key that a later release adds', () => {
  const added = { title: '', gone: 1, tags: [], view: { zoom: 1, grid: true } };
  function upgraded() {
    const old = device({ title: '', gone: 1, view: { zoom: 1 } });
    old.store.set({ title: 'Plan', view: { zoom: 2 } });
    const [a, b] = [device(added), device(added)];
    meet(old, a, b);
    return [a, b];
  }
  const opened = { title: 'Plan', tags: [], view: { zoom: 2, grid: true } };

  test('has its default, unlike one that a user removed', () => {
    expectAll(upgraded(), opened);
  });

  test("takes edits, which another device's default does not override", () => {
    const [a, b] = upgraded();
    append(field(a.store, 'tags'), 'a');
    field(a.store, 'view', 'grid').set(false);
    patch(b.store, { title: 'Launch' });
    expectAll([a, b], { title: 'Launch', tags: ['a'], view: { zoom: 2, grid: false } });
  });

  test.each([false, true])('stays removed once it is, also after an edit: %s', (isEdited) => {
    const [a, b] = upgraded();
    if (isEdited) field(a.store, 'view', 'grid').set(false);
    field(a.store, 'view').set({ zoom: 2 });
    expectAll([a, b, device(added)], { ...opened, view: { zoom: 2 } });
  });
});
