import fc from 'fast-check';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { soak } from '../../../test/soak';
import { decode, encode } from '../../codec/codec';
import { applyPatches, patchesBetween } from './patches';

const key = fc.constantFrom('a', 'b', 'c', '1', '2', '__proto__');
const { value } = fc.letrec<{ value: unknown }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, -0, 1, NaN, 'a', null, undefined, new Date(0), new Set([1])),
    fc.array(tie('value'), { maxLength: 5 }),
    fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
    fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map((entries) => new Map(entries)),
  ),
}));

/** Shows the order of keys, which `toEqual` ignores. */
const shown = (thing: unknown) => inspect(thing, { depth: null });

function rebuild(before: unknown, after: unknown, keyOf?: (item: any) => unknown) {
  const copy = decode(encode(before));
  const patches = patchesBetween(before, after, (path) => (path.length ? undefined : keyOf));
  expect(shown(applyPatches(copy, decode(encode(patches))))).toBe(shown(decode(encode(after))));
  expect(shown(copy)).toBe(shown(decode(encode(before))));
  return patches;
}

const runs = { seed: 1, numRuns: soak(500, 20_000) };

test('patches rebuild any value, in its order', () => {
  fc.assert(
    fc.property(value, value, (before, after) => void rebuild(before, after)),
    runs,
  );
});

test('patches rebuild a list whose items move, change and are shared', () => {
  const ids = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6]);
  fc.assert(
    fc.property(ids, ids, ids, value, (oldIds, newIds, edited, content) => {
      const rows = Array.from({ length: 7 }, (_, id) => ({ id, content: [id] as unknown }));
      const before = oldIds.map((id) => rows[id]);
      const after = newIds.map((id) => (edited.includes(id) ? { id, content } : rows[id]));
      rebuild(before, after);
      rebuild(before, after, (row) => row.id);
    }),
    runs,
  );
});

test('a getter is sent with what it depends on', () => {
  const withTotal = (count: number) => ({
    count,
    get total() {
      return this.count * 2;
    },
  });
  rebuild({ cart: withTotal(1) }, { cart: withTotal(2) });
});

test('an integer key is added alone, wherever it sorts', () => {
  expect(rebuild({ 1: 'a', 3: 'c' }, { 1: 'a', 2: 'b', 3: 'c' })).toEqual([
    { path: ['2'], value: 'b' },
  ]);
});

test('a cycle ends', () => {
  const ring = (size: number) => {
    const node = { size, self: {} };
    return Object.assign(node, { self: node });
  };
  const patches = patchesBetween(ring(1), ring(2), () => undefined);
  expect(applyPatches(ring(1), patches)).toMatchObject({ size: 2, self: { self: { size: 2 } } });
});
