// A user's tests. tarballs.test.ts runs them in real Jest, with no configuration.
/* global jest, test, expect */
/* eslint-disable @typescript-eslint/no-require-imports */
const { createStore } = require('@crosstore/core');
const { persist } = require('@crosstore/core/persist');

// Svelte itself is published as ES modules only, so no CommonJS program can load the real one.
jest.mock('svelte', () => ({}));
jest.mock('svelte/store', () => ({}));

test.each(require('../entries.json'))('%s loads', (specifier) => {
  expect(Object.keys(require(specifier))).not.toEqual([]);
});

test('a persisted store comes back', async () => {
  const texts = new Map();
  const storage = globalThis.document
    ? localStorage
    : {
        getItem: (key) => texts.get(key),
        setItem: (key, text) => texts.set(key, text),
        removeItem: (key) => texts.delete(key),
      };
  const value = { at: new Date(0), lines: new Map([['tea', 2]]), bytes: new Uint8Array([1, 2]) };
  const [first, second] = [createStore({}), createStore({})];
  const saved = persist(first, { key: 'cart', storage });
  first.set(value);
  await saved.flush();
  saved.stop();
  persist(second, { key: 'cart', storage }).stop();
  expect(second.get()).toEqual(value);
});
