import { setExpect, testSuite } from 'reactive-framework-test-suite';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { autorun, batch, computed, createStore, onStoreError, untrack } from '../index';

setExpect(expect);

let stops = [];
const crosstore = {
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
};

// Several cases throw from an effect on purpose.
beforeEach(() => onStoreError(() => {}));
afterEach(() => {
  for (const stop of stops) stop();
  stops = [];
});

const strictSections = testSuite.filter(({ type }) => type !== 'behavioral');

test('the suite has 163 strict cases', () => {
  expect(strictSections.flatMap(({ cases }) => Object.keys(cases))).toHaveLength(163);
});

// A case that wants to be skipped throws, and so fails here.
describe.each(strictSections)('$section', ({ cases }) => {
  test.each(Object.entries(cases))('%s', (_name, run) => void run(crosstore));
});
