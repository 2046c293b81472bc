import fc from 'fast-check';
import { expect, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { abort } from '../../../test/abort';
import { soak } from '../../../test/soak';
import { autorun, createStore, mutable } from '../../index';

watchErrors();

const newItem = (label) => ({ label, inner: { n: 0 } });

/** Each is given the state, the key of a list that has items, and two of its indexes. */
const MOVES = {
  reverse: (s, key) => s[key].reverse(),
  swapItems: (s, key, i, j) => ([s[key][i], s[key][j]] = [s[key][j], s[key][i]]),
  swapLists: (s) => ([s.a, s.b] = [s.b, s.a]),
  toOtherList: (s, key, i) => s[key === 'a' ? 'b' : 'a'].push(...s[key].splice(i, 1)),
  filter: (s, key, i) => (s[key] = s[key].filter((_, index) => index !== i)),
  rebuild: (s, key) => (s[key] = [...s[key]].reverse()),
  replace: (s, key, i) => (s[key][i] = newItem('new')),
  insert: (s, key, i) => s[key].splice(i, 0, newItem('new')),
};

const step = fc.record({
  move: fc.constantFrom(...Object.values(MOVES)),
  key: fc.constantFrom('a', 'b'),
  indexes: fc.tuple(fc.nat(5), fc.nat(5)),
  fails: fc.nat(4).map((n) => n === 0),
});

test('views that are kept write where references into plain data do, though items have no id', () => {
  const property = fc.property(fc.array(step), fc.boolean(), (steps, live) => {
    const plain = { a: ['x', 'y', 'z'].map(newItem), b: ['v', 'w'].map(newItem) };
    const store = createStore(structuredClone(plain));
    const state = mutable(store);
    if (live) autorun(() => void JSON.stringify(state));
    const kept = [...state.a, ...state.b, ...plain.a, ...plain.b];

    for (const { move, key, indexes, fails } of steps) {
      if (!plain[key].length) continue;
      const apply = (target) => move(target, key, ...indexes.map((at) => at % plain[key].length));
      if (fails) abort(() => apply(state));
      else [state, plain].forEach(apply);
      kept.forEach((item, index) => (item.inner.n += 1 + (index % 5)));
      expect(store.get()).toEqual(plain);
    }
  });
  fc.assert(property, { seed: 3, numRuns: soak(20, 80) });
});
