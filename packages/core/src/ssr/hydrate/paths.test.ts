// @vitest-environment jsdom
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { dataOf, memoryStorage, stored } from '../../../test/storages';
import { readRendered } from '../../adapter/index';
import {
  collection,
  combine,
  createStore,
  field,
  intercept,
  lens,
  mutable,
  patch,
  reset,
  transaction,
} from '../../index';
import { persist } from '../../persist/index';
import { dehydrateStores, withScope } from '../server/index';
import { hydrateStores } from './index';

watchErrors();

const request = (stores, handle) =>
  withScope(() => (handle(), dehydrateStores(stores, { changedOnly: true })));
/** The page's value after a server action. */
function afterAction(store, handle) {
  hydrateStores({ store }, request({ store }, handle), { replace: true });
  return store.get();
}
const fail = (write) =>
  expect(() =>
    transaction(() => {
      write();
      throw new Error('no');
    }),
  ).toThrow('no');

const blank = { name: '', draft: '', address: { city: '', zip: '' }, tags: ['', ''] };
const typed = { name: 'A', draft: 'typed', address: { city: 'B', zip: 'C' }, tags: ['D', 'E'] };
const city = { address: { city: 'Oslo', zip: 'C' } };
const emptyZip = { address: { city: 'Oslo', zip: '' } };
const nameOf = (form) =>
  lens<any, string>(form, { get: ({ name }) => name, set: (name, rest) => ({ ...rest, name }) });

describe.each([
  ['no interceptor', () => {}],
  ['an interceptor', (store) => intercept(store, ({ value }, next) => next(value))],
] as [string, any][])('with %s', (_, guard) => {
  test.each([
    ['a field', (form) => field(form, 'name').set('Ada'), { name: 'Ada' }],
    ['a field, with its initial value', (form) => field(form, 'name').set(''), { name: '' }],
    ['a field that is reset', (form) => reset(field(form, 'name')), { name: '' }],
    ['a deep field', (form) => field(form, 'address', 'city').set('Oslo'), city],
    ['an object', (form) => field(form, 'address').set({ city: 'Oslo', zip: '' }), emptyZip],
    ['an index', (form) => field(form, 'tags', 1).set('x'), { tags: ['D', 'x'] }],
    ['a patch', (form) => patch(form, { name: '', tags: [] }), { name: '', tags: [] }],
    ['a patch of a field', (form) => patch(field(form, 'address'), { city: 'Oslo' }), city],
    ['a deep view', (form) => (mutable<any>(form).address.city = 'Oslo'), city],
    ['a lens', (form) => nameOf(form).set('Ada'), { name: 'Ada' }],
    [
      'a failed transaction',
      (form) => fail(() => [field(form, 'name').set(''), form.set(blank)]),
      {},
    ],
    ['a whole value', (form) => form.set({ ...blank, name: 'Ada' }), { ...blank, name: 'Ada' }],
    ['a reset', (form) => reset(form), blank],
    ['a field, then all', (form) => [field(form, 'name').set('x'), form.set({ ...blank })], blank],
  ] as [string, (form: any) => unknown, object][])(
    '%s changes only what it names',
    (_, write, changed) => {
      const form = createStore(blank);
      guard(form);
      form.set(typed);
      expect(afterAction(form, () => write(form))).toEqual({ ...typed, ...changed });
    },
  );

  const [a, b, c] = ['a', 'b', 'c'].map((id) => ({ id, count: 1, note: 'typed' }));
  const start = { id: 'a', count: 0, note: '' };
  test.each([
    ['put', (lines) => lines.put(c), [a, b, c]],
    ['put of an equal item', (lines) => lines.put({ ...start }), [start, b]],
    ['remove', (lines) => lines.remove('a'), [b]],
    ['remove of an item that only the page has', (lines) => lines.remove('b'), [a]],
    ["an item's field", (lines) => field(lines.item('a'), 'count').set(5), [{ ...a, count: 5 }, b]],
    ["an item's patch", (lines) => patch(lines.item('a'), { count: 0 }), [{ ...a, count: 0 }, b]],
    ['set', (lines) => lines.set([c]), [c]],
  ] as [string, (lines: any) => unknown, object][])('a collection: %s', (_, write, expected) => {
    const lines = collection([start], { key: (line) => line.id });
    guard(lines);
    lines.set([a!, b!]);
    expect(afterAction(lines, () => write(lines))).toEqual(expected);
  });
});

test('a payload holds nothing but the paths, and the rendered value is the whole one', () => {
  const form = createStore({ name: '', hint: 'never written' });
  form.set({ name: '', hint: 'typed' });
  const text = request({ form }, () => field(form, 'name').set('Ada'));
  expect(text).not.toContain('never written');
  hydrateStores({ form }, text);
  expect(form.get()).toEqual({ name: 'Ada', hint: 'typed' });
  expect(readRendered(form.get)).toEqual({ name: 'Ada', hint: 'never written' });
});

test('what an interceptor adds is sent, and what it drops is not', () => {
  const form = createStore({ name: '', length: 0, draft: '' });
  intercept(form, ({ value }, next) => {
    if (value.name !== 'bad') next({ ...value, length: value.name.length });
  });
  form.set({ name: 'A', length: 1, draft: 'typed' });
  const rename = (name) => afterAction(form, () => field(form, 'name').set(name));
  expect(rename('bad')).toEqual({ name: 'A', length: 1, draft: 'typed' });
  expect(rename('Ada')).toEqual({ name: 'Ada', length: 3, draft: 'typed' });
});

test('a field brings back no item and no user that the page has removed', () => {
  const lines = collection([{ id: 1, count: 0 }], { key: (line) => line.id });
  const user = createStore<any>({ name: 'guest' });
  lines.remove(1);
  user.set(null);
  expect(afterAction(lines, () => field(lines.item(1), 'count').set(2))).toEqual([]);
  expect(afterAction(user, () => field(user, 'name').set('Ada'))).toBe(null);
});

test('a combined store and a field are sent by path too', () => {
  const [form, lines] = [createStore(blank), collection<any>([], { key: (line) => line.id })];
  form.set(typed);
  lines.put({ id: 1 });
  expect(afterAction(combine({ form, lines }), () => lines.put({ id: 2 }))).toEqual({
    form: typed,
    lines: [{ id: 1 }, { id: 2 }],
  });
  expect(afterAction(field(form, 'draft'), () => field(form, 'name').set('Ada'))).toBe('typed');
});

test('the rest stays saved', async () => {
  const [form, storage] = [createStore(blank), memoryStorage({ form: stored(typed) })];
  const saved = persist(form, { key: 'form', storage });
  afterAction(form, () => field(form, 'name').set('Ada'));
  await saved.flush();
  expect(dataOf(storage.getItem('form'))).toEqual({ ...typed, name: 'Ada' });
});

test('a payload of format 2 is written, and will always be read', () => {
  const fixture = readFileSync(`${import.meta.dirname}/format-2.fixture.txt`, 'utf8').trim();
  const stores = {
    form: createStore<any>({ name: '', draft: '' }),
    lines: collection<any>([], { key: (line) => line.id }),
    count: createStore(0),
  };
  const text = request(stores, () => {
    patch(stores.form, { name: '</script>', at: new Date(0) });
    stores.lines.put({ id: 3 });
    stores.lines.remove(1);
    stores.count.set(2);
  });
  expect({ ...JSON.parse(text), id: '' }).toEqual({ ...JSON.parse(fixture), id: '' });

  patch(stores.form, { draft: 'typed' });
  stores.lines.set([{ id: 1 }, { id: 2 }]);
  hydrateStores(stores, fixture, { replace: true });
  expect(Object.values(stores).map((store) => store.get())).toEqual([
    { name: '</script>', draft: 'typed', at: new Date(0) },
    [{ id: 2 }, { id: 3 }],
    2,
  ]);
});
