import { describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { countSurvivors } from '../../../test/garbage';
import { record } from '../../../test/record';
import { abort } from '../../../test/abort';
import { autorun, computed, createStore, transaction } from '../../index';

watchErrors();

const hold = (store) => store.subscribe(() => {});

// A quadratic algorithm needs some 10^11 steps at this size, which no time-out allows.
describe('500,000 subscribers leave in linear time', () => {
  const size = 500_000;
  const orders = {
    'first to last': (index) => index,
    'last to first': (index) => size - 1 - index,
    scattered: (index) => (index * 7919) % size,
  };

  test.each(Object.entries(orders))('%s', (_order, pick) => {
    const store = createStore(0);
    let calls = 0;
    const run = () => calls++;
    const leaves = Array.from({ length: size }, () => store.subscribe(run));
    store.set(1);
    for (let index = 0; index < size; index++) leaves[pick(index)]();
    store.set(2);
    expect(calls).toBe(2 * size);
  });

  test('each through a computed store of its own', () => {
    const stop = vi.fn();
    const store = createStore(0, { start: () => stop });
    const leaves = Array.from({ length: size }, () => hold(computed(store.get)));
    for (let index = 0; index < size; index++) leaves[orders.scattered(index)]();
    expect(stop).toHaveBeenCalledOnce();
  });
});

describe.each([
  ['the previous link', (_root, previous) => previous.get() + 1, (root) => root + 100_000],
  [
    'the root, then the previous link',
    (root, previous) => root.get() + previous.get(),
    (root) => root * 100_001,
  ],
  [
    'the previous link, then the root',
    (root, previous) => previous.get() + root.get(),
    (root) => root * 100_001,
  ],
])('a chain of 100,000 computed stores that each read %s', (_reads, step, expected) => {
  test('is written, subscribed, rolled back and unsubscribed, with one run a link', () => {
    const stop = vi.fn();
    const root = createStore(0, { start: () => stop });
    let runs = 0;
    let last = root;
    for (let index = 0; index < 100_000; index++) {
      const previous = last;
      last = computed(() => (runs++, step(root, previous)));
      last.get();
    }
    root.set(1);
    expect(last.get()).toBe(expected(1));
    const values = [];
    const leave = last.subscribe((value) => values.push(value));
    root.set(2);
    expect(runs).toBe(300_000);
    abort(() => [root.set(3), last.get()]);
    leave();
    expect(values).toEqual([expected(1), expected(2)]);
    expect(stop).toHaveBeenCalledOnce();
  });
});

describe('the first read of a chain that was never computed', () => {
  const chain = (length) => {
    let last = createStore(0);
    for (let index = 0; index < length; index++) {
      const previous = last;
      last = computed(() => previous.get() + 1);
    }
    return last;
  };

  test('manages 500 links', () => {
    expect(chain(500).get()).toBe(500);
  });

  test('harms no other store when it overflows the stack, wherever that happens', () => {
    const other = createStore(0);
    const values = record(other);
    const below = (frames, fn) => (frames ? below(frames - 1, fn) + 0 : fn());
    for (let frames = 1; frames <= 20; frames++) {
      expect(() => below(frames, chain(20_000).get)).toThrow(RangeError);
      other.set(frames);
      expect(values.at(-1)).toBe(frames);
    }
  });
});

test('a ladder of 100 diamonds runs each computed store once', () => {
  const root = createStore(0);
  let runs = 0;
  let rung = [root, root];
  for (let index = 0; index < 100; index++) {
    const [left, right] = rung;
    rung = [0, 1].map(() => computed(() => (runs++, Math.max(left.get(), right.get()))));
  }
  const values = record(rung[0]);
  runs = 0;
  root.set(1);
  expect([values, runs]).toEqual([[0, 1], 199]);
});

describe('a living store does not hold', () => {
  const uses = {
    'computed stores that were read once': (compute) => computed(compute).get(),
    'chains whose subscriber left': (compute) => hold(computed(computed(compute).get))(),
    'subscribers that left': (compute, store) => store.subscribe(compute, compute)(),
    'autoruns that were stopped': (compute) => autorun(compute)(),
    'computed stores read in a failed transaction': (compute) => abort(computed(compute).get),
  };

  test.each(Object.entries(uses))('%s', async (_what, use) => {
    const store = createStore(0);
    hold(store);
    let runs = 0;
    const references = Array.from({ length: 10_000 }, () => {
      const compute = () => (runs++, store.get());
      use(compute, store);
      return new WeakRef(compute);
    });
    store.set(1);
    expect(runs).toBe(10_000);
    expect(await countSurvivors(references)).toBe(0);
    expect(store.get()).toBe(1);
  });

  test('values that it had before', async () => {
    const stores = [createStore(null), createStore(null, { equals: Object.is })];
    const references = stores.map((store) => {
      hold(store);
      hold(computed(() => [store.get()]));
      store.set({});
      const reference = new WeakRef(store.get());
      transaction(() => store.set(null));
      return reference;
    });
    expect(await countSurvivors(references)).toBe(0);
    expect(stores.map((store) => store.get())).toEqual([null, null]);
  });
});

test('a subscription lives as long as its source, though nothing else holds it', async () => {
  const store = createStore(0);
  const values = [];
  const subscribe = () => {
    const compute = () => store.get();
    computed(compute).subscribe((value) => values.push(value));
    return new WeakRef(compute);
  };
  expect(await countSurvivors([subscribe()])).toBe(1);
  store.set(1);
  expect(values).toEqual([0, 1]);
});
