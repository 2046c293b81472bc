// An app that also uses the document itself.

import { describe, expect, test } from 'vitest';
import * as Y from 'yjs';
import { bound, device, meet, send, updatesOf } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { memoryStorage, stored } from '../../test/storages';
import { createStore, field, patch } from '../index';
import { persist } from '../persist/index';

const takeErrors = watchErrors();

describe("a first write inside the app's own transaction", () => {
  const initial = { mine: 0, theirs: 0, list: ['a'] };
  const undoManagerOf = ({ doc }, origin = null) =>
    new Y.UndoManager(doc.getMap('state'), { trackedOrigins: new Set([origin]) });

  test.each([
    ['an empty document', null, false],
    ['an empty document, with an origin', 'user', false],
    ['a document that nobody has edited', null, true],
  ])('to %s is all that Y.UndoManager takes back', (_, origin, haveMet) => {
    const [a, b] = [device(initial), device(initial)];
    if (haveMet) meet(a, b);
    const history = undoManagerOf(a, origin);
    a.doc.transact(() => {
      patch(a.store, { mine: 1 });
      field(a.store, 'list').set(['a', 'mine']);
    }, origin);
    meet(a, b);
    patch(b.store, { theirs: 1 });
    meet(a, b);

    history.undo();
    const late = device({});
    meet(a, b, late);
    for (const { store } of [a, b, late]) expect(store.get()).toEqual({ ...initial, theirs: 1 });
    history.redo();
    meet(a, b);
    expect(b.store.get()).toEqual({ mine: 1, theirs: 1, list: ['a', 'mine'] });
  });

  test("still protects others' edits from a saved value after it was undone", () => {
    const [a, b] = [device(initial), device(initial)];
    meet(a, b);
    const history = undoManagerOf(a);
    a.doc.transact(() => patch(a.store, { mine: 1 }));
    meet(a, b);
    patch(b.store, { theirs: 1 });
    history.undo();
    const store = createStore(initial);
    persist(store, { key: 'k', storage: memoryStorage({ k: stored({ ...initial, mine: 9 }) }) });
    meet(a, b);
    meet(a, b, bound(store));
    expect(b.store.get()).toEqual({ ...initial, theirs: 1 });
  });

  test('is sent though the store is unbound there', () => {
    const [a, b] = [device(initial), device(initial)];
    a.doc.transact(() => {
      patch(a.store, { mine: 1 });
      a.unbind();
    });
    patch(a.store, { mine: 2 });
    meet(a, b);
    expect(b.store.get().mine).toBe(1);
  });

  test('may have been made before binding there', () => {
    const a = { store: createStore(initial), doc: new Y.Doc() };
    const history = undoManagerOf(a);
    patch(a.store, { mine: 1 });
    a.doc.transact(() => bound(a.store, a.doc));
    history.undo();
    const late = device({});
    meet(a, late);
    expect([a.store.get(), late.store.get()]).toEqual([initial, initial]);
  });
});

describe.each([
  ['Y.Array', (doc) => doc.getArray('state'), ['a']],
  ['Y.Text', (doc) => doc.getText('state'), 'a'],
])('a name where a remote client made a %s', (_, open, content) => {
  function remote() {
    const doc = new Y.Doc();
    open(doc).insert(0, content);
    return { doc };
  }

  test('before binding is reported, and stays what it is', () => {
    const doc = new Y.Doc();
    send(remote(), { doc });
    const updates = updatesOf(doc);
    const { store } = bound(createStore(0), doc);
    expect(takeErrors()).toEqual([expect.stringContaining('Choose another name')]);
    store.set(1);
    expect([store.get(), updates, open(doc).toJSON()]).toEqual([1, [], content]);
  });

  test('after binding is reported, and not written to', () => {
    const page = device(0);
    send(remote(), page);
    expect(takeErrors()).toEqual([expect.stringContaining('Choose another name')]);
    const updates = updatesOf(page.doc);
    page.store.set(1);
    expect(takeErrors()).toEqual([expect.stringContaining('Choose another name')]);
    expect([page.store.get(), updates]).toEqual([1, []]);
  });

  test('beside a value that a binding wrote still opens that value', () => {
    const [first, doc] = [device(0), new Y.Doc()];
    first.store.set(1);
    for (const from of [first, remote()]) send(from, { doc });
    expect(bound(createStore(0), doc).store.get()).toBe(1);
    expect(takeErrors()).toEqual([expect.stringContaining('Choose another name')]);
  });
});
