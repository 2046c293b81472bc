// What a save does with a text that changed unannounced, as another tab's does in IndexedDB.

import { expect, test } from 'vitest';
import { watchErrors } from '../../test/errors';
import { dataOf, memoryStorage, stored, visit } from '../../test/storages';
import { collection, combine } from '../index';
import { persist } from './index';

watchErrors();

test('an edit in place keeps what the other tab saved elsewhere', async () => {
  const storage = memoryStorage({ k: stored({ a: 1, b: 1 }) });
  const { store, flush } = visit({ a: 0, b: 0 }, storage);
  storage.texts.set('k', stored({ a: 2, b: 1 }));
  store.update((value) => ((value.b = 2), value));
  await flush();
  expect(Object.fromEntries(storage.texts)).toEqual({ k: stored({ a: 2, b: 2 }) });
});

test('a collection in a combined store merges by item', async () => {
  const storage = memoryStorage({ k: stored({ todos: [{ id: 1 }] }) });
  const todos = collection<any>([], { key: ({ id }) => id });
  const { flush } = persist(combine({ todos }), { key: 'k', storage });
  storage.texts.set('k', stored({ todos: [{ id: 1 }, { id: 2 }] }));
  todos.put({ id: 3 });
  await flush();
  expect(Object.fromEntries(storage.texts)).toEqual({
    k: stored({ todos: [{ id: 1 }, { id: 2 }, { id: 3 }] }),
  });
});

test('what the other tab saved and this one never showed is backed up before it is replaced', async () => {
  const storage = memoryStorage({ k: stored(['old']) });
  const { store, flush } = visit([], storage);
  storage.texts.set('k', stored(['old', 'theirs']));
  store.set(['old', 'ours']);
  await flush();
  expect(dataOf(storage.getItem('k'))).toEqual(['old', 'ours']);
  expect(storage.getItem('k.backup')).toEqual(stored(['old', 'theirs']));
});

test('edits and removals of different items in a combined store all stay', async () => {
  const rows = (...counts) => counts.flatMap((n, id) => (n === undefined ? [] : [{ id, n }]));
  const storage = memoryStorage({ k: stored({ todos: rows(0, 0, 0, 0) }) });
  const todos = collection<any>([], { key: ({ id }) => id });
  const { flush } = persist(combine({ todos }), { key: 'k', storage });
  storage.texts.set('k', stored({ todos: rows(undefined, 1, 0, 0) }));
  todos.put({ id: 2, n: 2 });
  todos.remove(3);
  await flush();
  expect(todos.get()).toEqual(rows(undefined, 1, 2));
  expect(Object.fromEntries(storage.texts)).toEqual({ k: stored({ todos: todos.get() }) });
});
