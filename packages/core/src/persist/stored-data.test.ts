// @vitest-environment jsdom
// The fixture is the whole of a `localStorage` that release f058205 wrote. Never regenerate it.

import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { watchErrors } from '../../test/errors';
import { registerClass } from '../codec/index';
import { collection, combine, createStore, field } from '../index';
import { persist, persistJson } from './index';
import fixture from './stored-by-f058205.fixture.json';

const errors = watchErrors();

class Money {
  constructor(readonly cents: number) {}
}
registerClass('Money', Money, {
  encode: ({ cents }) => cents,
  decode: (cents) => new Money(cents),
});

beforeEach(() => {
  localStorage.clear();
  for (const [key, text] of Object.entries(fixture)) localStorage.setItem(key, text);
});

const list = (items = []) => collection(items, { key: (item) => item.id });

// For each key: the store that the app makes, its options, what it must load, and a later edit.
const keys = {
  count: { create: () => createStore(0), value: 3, edit: (count) => count + 1 },
  nothing: { create: () => createStore('x'), value: undefined, edit: () => 'y' },
  settings: {
    create: () =>
      createStore({
        theme: 'light',
        font: 'serif',
        seen: new Set(),
        limits: { rows: 10, wrap: true },
      }),
    options: { version: 2 },
    value: { theme: 'dark', seen: new Set(['tour']), limits: { rows: 50, wrap: true } },
    edit: (settings) => ({ ...settings, theme: 'sepia' }),
  },
  session: {
    create: () => createStore({ name: '', token: '' }),
    options: { pick: ['name'] },
    value: { name: 'Zoë "Z" </script> 🛒', token: '' },
    edit: (session) => ({ ...session, name: `${session.name}!` }),
  },
  form: {
    create: () => createStore({ form: { title: '', errors: [] } }),
    options: { pick: ({ form }) => ({ form: { title: form.title } }) },
    value: { form: { title: 'Hi', errors: [] } },
    edit: ({ form }) => ({ form: { ...form, title: 'Hello' } }),
  },
  panel: {
    create: () => field(createStore({ panel: { width: 100 }, open: false }), 'panel'),
    value: { width: 240 },
    edit: (panel) => ({ ...panel, height: 80 }),
  },
  todos: {
    create: () =>
      list([
        { id: 1, text: 'one' },
        { id: 2, text: 'two' },
      ]),
    value: [
      { id: 'c', text: 'three', due: new Date(0) },
      { id: 2, text: 'edited' },
    ],
    edit: (todos) => [...todos, { id: 4, text: 'four' }],
  },
  cart: {
    create: () => combine({ lines: list(), note: createStore(''), counts: createStore(new Map()) }),
    value: {
      lines: [
        { id: 'tea', price: new Money(250) },
        { id: 'jam', price: new Money(400) },
      ],
      note: 'ring twice',
      counts: new Map([['tea', 2n]]),
    },
    edit: (cart) => ({ ...cart, lines: cart.lines.slice(1) }),
  },
  draft: {
    create: () => createStore({ title: '', tags: [] }),
    value: { title: 'Third', tags: ['c'] },
    edit: (draft) => ({ ...draft, title: 'Fourth' }),
  },
  rows: {
    create: list,
    options: { version: 1, migrate: { 1: (rows) => rows } },
    value: [{ id: 3, n: 3 }],
    edit: (rows) => [{ id: 4, n: 4 }, ...rows],
  },
};

function open(key, options = keys[key].options) {
  const store = keys[key].create();
  const saved = persist(store, { key, ...options });
  onTestFinished(saved.stop);
  return { store, ...saved };
}

/** As another tab, or the browser's developer tools, would. */
function putFromOutside(key, newValue) {
  const oldValue = localStorage.getItem(key);
  localStorage.setItem(key, newValue);
  dispatchEvent(
    new StorageEvent('storage', { key, oldValue, newValue, storageArea: localStorage }),
  );
}

describe.each(Object.entries(keys))('%s', (key, { value, edit }) => {
  test('opens whole', () => {
    const { store, status } = open(key);
    expect([store.get(), status.get()]).toStrictEqual([value, 'ready']);
  });

  test('is still whole after an edit and a reload', async () => {
    const first = open(key);
    first.store.update(edit);
    await first.flush();
    first.stop();
    expect(open(key).store.get()).toStrictEqual(edit(value));
    for (const backup of Object.keys(fixture).filter((name) => name.includes('.backup'))) {
      expect(localStorage.getItem(backup)).toBe(fixture[backup]);
    }
  });
});

test('a later version migrates it', () => {
  const { store } = open('count', { version: 1, migrate: { 1: (count) => count * 10 } });
  expect(store.get()).toBe(30);
});

describe.each([
  ['draft', { title: 'First', tags: ['a', 'b'] }],
  [
    'rows',
    [
      { id: 1, n: 1 },
      { id: 2, n: 2 },
    ],
  ],
])('the backup of %s, copied to the key', (key, value) => {
  const backup = fixture[`${key}.backup`];

  test('is loaded by the next visit', () => {
    localStorage.setItem(key, backup);
    expect(open(key).store.get()).toStrictEqual(value);
  });

  test('replaces what this release has saved since', async () => {
    const first = open(key);
    first.store.update(keys[key].edit);
    await first.flush();
    first.stop();
    localStorage.setItem(key, backup);
    expect(open(key).store.get()).toStrictEqual(value);
  });

  test('is taken by an open tab, though it is older than what that has', async () => {
    const tab = open(key);
    putFromOutside(key, backup);
    await tab.flush();
    expect(tab.store.get()).toStrictEqual(value);
    tab.stop();
    expect(open(key).store.get()).toStrictEqual(value);
  });
});

test('a damaged backup is reported as it is, and opens once it is repaired', () => {
  localStorage.setItem('draft', fixture['draft.backup.2']);
  open('draft').stop();
  expect(errors()).toEqual([expect.stringContaining('damaged')]);
  localStorage.setItem('draft', `${fixture['draft.backup.2']}econd"]}`);
  expect(open('draft').store.get()).toEqual({ title: 'Second', tags: [] });
});

test('signing out finds the backups', async () => {
  await open('draft').clear({ backups: true });
  const left = ['draft', 'draft.backup', 'draft.backup.2'].map((key) => localStorage.getItem(key));
  expect(left).toEqual([null, null, null]);
});

describe.each([
  ['persistJson', persistJson],
  ['persist', (store, options) => persist(store, options).stop],
])("%s opens persistJson's text", (_, keep) => {
  test.each([
    ['theme', 'light', 'dark'],
    ['layout', { columns: [], zoom: 1 }, { columns: ['id', 'naïve'], zoom: 1.5, pinned: null }],
  ])('%s', (key, initial, value) => {
    const store = createStore(initial);
    onTestFinished(keep(store, { key }));
    expect(store.get()).toStrictEqual(value);
  });
});
