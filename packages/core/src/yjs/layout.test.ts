// The fixture is a document that the first release wrote: one device's tree, and a younger one whose
// edit has not been moved yet. Users keep such documents for years. Never regenerate it.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { bound, meet } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { memoryStorage, stored } from '../../test/storages';
import { collection, combine, createStore, field } from '../index';
import { persist } from '../persist/index';

watchErrors();

function openFixture() {
  const doc = new Y.Doc();
  const text = readFileSync(new URL('layout-1.fixture.txt', import.meta.url), 'utf8');
  Y.applyUpdate(doc, Buffer.from(text, 'base64'));
  return doc;
}

/** What the fixture's first device started from. */
function createBoard() {
  return combine({
    cards: collection<any, any>(
      [
        { id: 1, text: 'one' },
        { id: '$two', text: 'two' },
      ],
      { key: (card) => card.id },
    ),
    about: createStore<any>({
      title: 'Plan',
      list: ['first'],
      $price: 1.5,
      due: new Date(0),
      tags: new Set(['a']),
      votes: new Map([[7, 1n]]),
      note: undefined,
    }),
  });
}

test('opens layout 1', () => {
  expect(bound(createStore(null), openFixture()).store.get()).toStrictEqual({
    cards: [
      { id: '$two', text: 'two' },
      { id: 1, text: 'one' },
    ],
    about: { ...createBoard().get().about, list: ['first', 'second', 'third'] },
  });
});

test('reads that the fixture has been edited, so that a saved value cannot take its place', () => {
  const store = createStore<any>(null);
  persist(store, { key: 'k', storage: memoryStorage({ k: stored({ cards: 'saved' }) }) });
  expect(store.get()).toEqual({ cards: 'saved' });
  bound(store, openFixture());
  expect(store.get()).toEqual(bound(createStore(null), openFixture()).store.get());
});

test('marks a value that came from storage', () => {
  const store = createStore('initial');
  persist(store, { key: 'k', storage: memoryStorage({ k: stored('saved') }) });
  const { doc } = bound(store);
  store.set('edited');
  const [tree] = doc.getMap<Y.Map<any>>('state').values();
  expect(tree.get(`saved:${doc.clientID}`)).toBe(tree.get(`since:${doc.clientID}`));
  expect(tree.get(`saved:${doc.clientID}`)).toBeLessThan(tree.get(`edited:${doc.clientID}`));
});

test('starts the very tree that the first release starts from the same value', () => {
  const [old, fresh] = [{ doc: openFixture() }, bound(createBoard())];
  const trees = [...old.doc.getMap('state').keys()];
  field(fresh.store, 'cards', 0, 'text').set('edited');
  meet(old, fresh);
  expect([...old.doc.getMap('state').keys()]).toEqual(trees);
  expect(fresh.store.get().cards[1]).toEqual({ id: 1, text: 'edited' });
});

test('writes the layout that the guide describes', () => {
  const { store, doc } = bound(createBoard());
  field(store, 'about', 'title').set('Launch');
  const [tree] = doc.getMap<Y.Map<any>>('state').values();
  expect(tree.get('value').get('about').get('list')).toBeInstanceOf(Y.Array);
  expect(tree.toJSON()).toEqual({
    format: 1,
    base: expect.stringContaining('Plan'),
    [`since:${doc.clientID}`]: expect.any(Number),
    [`edited:${doc.clientID}`]: expect.any(Number),
    value: {
      cards: {
        $kind: 'collection',
        $order: ['$[1]', '$$two'],
        '$[1]': { id: 1, text: 'one' },
        $$two: { id: '$two', text: 'two' },
      },
      about: {
        title: 'Launch',
        list: ['first'],
        $$price: 1.5,
        due: { $codec: '[["Date","1970-01-01T00:00:00.000Z"]]' },
        tags: { $kind: 'set', $order: ['a'], a: true },
        votes: { $kind: 'map', $order: ['$[7]'], '$[7]': { $codec: '[["BigInt","1"]]' } },
        note: { $codec: '-1' },
      },
    },
  });
});
