// People's browsers hold this text. Never edit the fixture: a new format gets a new one.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { watchErrors } from '../../test/errors';
import { memoryStorage, visit } from '../../test/storages';
import { registerClass } from '../codec/index';
import { collection } from '../index';
import { persist } from './index';

watchErrors();

const fixture = readFileSync(`${import.meta.dirname}/format-1.fixture.txt`, 'utf8').trim();

class Money {
  constructor(readonly cents: number) {}
}
registerClass('Money', Money, {
  encode: ({ cents }) => cents,
  decode: (cents) => new Money(cents),
});

const defaults = () => ({ filters: { size: 'M', colour: 'red' } });

function everyType() {
  const item = { id: 1, price: new Money(250) };
  const cycle: any = {};
  cycle.self = cycle;
  return {
    filters: { size: 'L' },
    items: [item],
    selected: item,
    cycle,
    text: '</script> "\\ \u2028 🛒 \ud800',
    primitives: [true, null, undefined, 1.5, -0, NaN, Infinity, -Infinity, 2n ** 70n],
    holes: Object.assign([], { 1: 'x' }),
    sparse: Object.assign([], { 1000: 'x' }),
    at: new Date('2024-02-29T12:00:00.001Z'),
    counts: new Map([['tea', new Set([1, 2])]]),
    pattern: /a+/gi,
    link: new URL('https://shop.example/?a=1'),
    bytes: new Uint8Array([0, 255, 7]),
    bare: Object.assign(Object.create(null), { a: 1 }),
    odd: { ['__proto__']: 'data' },
  };
}

test('format 1 will always be opened', () => {
  const storage = memoryStorage({ k: fixture });
  const value = visit(defaults(), storage, { version: 2 }).store.get();
  expect(value).toStrictEqual(everyType());
  expect(value.selected).toBe(value.items[0]);
  expect(value.cycle.self).toBe(value.cycle);
});

test('a value that JSON cannot hold comes back from format 2', async () => {
  const storage = memoryStorage();
  const { store, flush } = visit(defaults(), storage, { version: 2 });
  store.set(everyType());
  await flush();
  expect(JSON.parse(storage.getItem('k')!).data).toEqual(JSON.parse(fixture).data);
  expect(visit(defaults(), storage, { version: 2 }).store.get()).toStrictEqual(everyType());
});

test('a value that JSON holds is stored as it is', async () => {
  const storage = memoryStorage();
  const { store, flush } = visit({ theme: 'light' }, storage, { version: 3 });
  store.set({ theme: 'dark' });
  await flush();
  expect(storage.getItem('k')).toMatch(/^{"\$crosstore":2,"version":3,"state":{"theme":"dark"},/);
});

test.each([
  ['-1', undefined],
  ['[["Date",""]]', new Date(NaN)],
  ['[["URLSearchParams","a=1"]]', new URLSearchParams('a=1')],
  ['[["Object",1],"a"]', Object('a')],
  ['[["DataView",1,1,2],["ArrayBuffer","AQID"]]', new DataView(Uint8Array.of(1, 2, 3).buffer, 1)],
  ['[["Uint8Array",1,1,2],["ArrayBuffer","AQID"]]', Uint8Array.of(1, 2, 3).subarray(1)],
])('format 1 also has the data %s', (data, value) => {
  const storage = memoryStorage({ k: `{"$crosstore":1,"version":0,"data":${data}}` });
  expect(visit(null, storage).store.get()).toStrictEqual(value);
});

describe('the log of writes', () => {
  const text = readFileSync(`${import.meta.dirname}/format-1-writes.fixture.txt`, 'utf8').trim();
  const create = () => collection<any>([{ id: 1 }], { key: ({ id }) => id });

  test('is opened', () => {
    const todos = create();
    persist(todos, { key: 'k', storage: memoryStorage({ k: text }) });
    expect(todos.get()).toEqual([{ id: 'c' }, { id: 'b', text: 'jam' }]);
  });
});
