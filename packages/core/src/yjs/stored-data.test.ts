// The fixture is a document with two names, which two devices on release f058205 edited at once.
// Never regenerate it.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { meet } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { collection, combine, createStore, field } from '../index';
import { bindYjs } from './index';

watchErrors();

const text = readFileSync(new URL('stored-by-f058205.fixture.txt', import.meta.url), 'utf8');
const load = (doc) => Y.applyUpdate(doc, Buffer.from(text, 'base64'), 'provider');

function createDevice(doc = new Y.Doc()) {
  const cards = collection(
    [
      { id: 1, text: 'one' },
      { id: 2, text: 'two' },
    ],
    { key: (card) => card.id },
  );
  const about = createStore({
    title: 'Plan',
    list: ['first'],
    tags: new Set(['a']),
    votes: new Map(),
    gone: 1,
  });
  const count = createStore(0);
  bindYjs(combine({ cards, about }), doc, 'board');
  bindYjs(count, doc, 'count');
  return { doc, about, values: combine({ cards, about, count }).get };
}

const stored = {
  cards: [
    { id: 'c', text: 'three', due: new Date(0) },
    { id: 2, text: 'edited 🛒' },
  ],
  about: {
    title: 'Plan',
    list: ['first', { n: 2 }],
    tags: new Set(['a', 'b']),
    votes: new Map([[7, 1n]]),
  },
  count: 3,
};

test('opens whole when it was loaded before binding', () => {
  const doc = new Y.Doc();
  load(doc);
  expect(createDevice(doc).values()).toStrictEqual(stored);
});

test('opens whole when it arrives after binding', () => {
  const { doc, values } = createDevice();
  load(doc);
  expect(values()).toStrictEqual(stored);
});

test('merges with what a new device wrote offline', () => {
  const [returning, offline] = [createDevice(), createDevice()];
  load(returning.doc);
  field(offline.about, 'title').set('Launch');
  meet(returning, offline);
  const merged = { ...stored, about: { ...stored.about, title: 'Launch' } };
  expect([returning.values(), offline.values()]).toStrictEqual([merged, merged]);
});
