import { setExpect, testSuite } from 'reactive-framework-test-suite';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import * as source from '../../index';

setExpect(expect);

let stops = [];
const adapt = ({ autorun, batch, computed, createStore, untrack }) => ({
  signal(initial) {
    const { get, set } = createStore(initial, { equals: Object.is });
    return { read: get, write: set };
  },
  computed: (compute) => ({ read: computed(compute).get }),
  effect(effect) {
    const stop = autorun(effect);
    stops.push(stop);
    return stop;
  },
  run: (fn) => fn(),
  batch,
  untracked: untrack,
});

// Several cases throw from an effect on purpose.
beforeEach(() => source.onStoreError(() => {}));
afterEach(() => {
  for (const stop of stops) stop();
  stops = [];
});

const strictSections = testSuite.filter(({ type }) => type !== 'behavioral');

test('the suite has 163 strict cases', () => {
  expect(strictSections.flatMap(({ cases }) => Object.keys(cases))).toHaveLength(163);
});

// A case that wants to be skipped throws, and so fails here.
describe.each([
  ['the source', adapt(source)],
  ['a minified copy', adapt(loadCopy())],
])('%s', (_build, crosstore) => {
  describe.each(strictSections)('$section', ({ cases }) => {
    test.each(Object.entries(cases))('%s', (_name, run) => void run(crosstore));
  });
});
