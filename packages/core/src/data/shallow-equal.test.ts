import { expect, test } from 'vitest';
import { shallowEqual } from '../index';

class Point {
  x = 1;
}
const item = {};
const symbol = Symbol();

test.each([
  ['NaN', NaN, NaN],
  ['objects, in any key order', { a: 1, b: item }, { b: item, a: 1 }],
  ['an object without a prototype', Object.assign(Object.create(null), { a: 1 }), { a: 1 }],
  ['arrays', [item, NaN], [item, NaN]],
  [
    'Maps, in any order',
    new Map([
      [1, item],
      [2, 2],
    ]),
    new Map([
      [2, 2],
      [1, item],
    ]),
  ],
  ['Sets, in any order', new Set([1, item]), new Set([item, 1])],
  ['Dates', new Date(5), new Date(5)],
  ['invalid Dates', new Date(NaN), new Date(NaN)],
])('equal: %s', (_what, a, b) => {
  expect([shallowEqual(a, b), shallowEqual(b, a)]).toEqual([true, true]);
});

test.each([
  ['0 and -0', 0, -0],
  ['null and an object', null, {}],
  ['nested objects', { a: {} }, { a: {} }],
  ['an extra key', { a: 1 }, { a: 1, b: undefined }],
  ['other keys that hold undefined', { a: undefined }, { b: undefined }],
  ['a key that the other only inherits', { constructor: Object }, { a: 1 }],
  ['symbol keys', { [symbol]: 1 }, { [symbol]: 2 }],
  ['arrays in another order', [1, 2], [2, 1]],
  ['arrays of another length', [1], [1, undefined]],
  ['a hole and an item', Array(1), [1]],
  ['an array and an object', [], {}],
  ['Maps with other values', new Map([[1, 1]]), new Map([[1, 2]])],
  ['Maps with other keys', new Map([[1, undefined]]), new Map([[2, undefined]])],
  ['Maps of another size', new Map(), new Map([[1, 1]])],
  ['Sets', new Set([1]), new Set([2])],
  ['Sets of another size', new Set([1]), new Set([1, 2])],
  ['a Map and a Set', new Map(), new Set()],
  ['Dates', new Date(5), new Date(6)],
  ['a Date and an object', new Date(5), {}],
  ['instances', new Point(), new Point()],
  ['an instance and an object', new Point(), { x: 1 }],
  ['regular expressions', /a/, /a/],
])('different: %s', (_what, a, b) => {
  expect([shallowEqual(a, b), shallowEqual(b, a)]).toEqual([false, false]);
});
