import { describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { autorun, computed, createStore } from '../../index';

const takeErrors = watchErrors();

function started(onStart = () => {}, onStop = () => {}) {
  const log = [];
  const store = createStore(0, {
    start(set, update) {
      log.push('start');
      onStart(set, update);
      return () => {
        log.push('stop');
        onStop(set, update);
      };
    },
  });
  return { store, log };
}

const hold = (store) => store.subscribe(() => {});

test('start does not run for get or set', () => {
  const { store, log } = started();
  store.set(store.get() + computed(store.get).get() + 1);
  expect(log).toEqual([]);
});

const orders = ['012', '021', '102', '120', '201', '210'];
test.each(orders.flatMap((arrivals) => orders.map((departures) => [arrivals, departures])))(
  'starts with the first and stops with the last: arriving %s, leaving %s',
  (arrivals, departures) => {
    const { store, log } = started();
    const near = computed(store.get);
    const far = computed(() => near.get() + store.get());
    const ways = [() => hold(store), () => hold(far), () => autorun(() => void near.get())];
    for (let round = 0; round < 2; round++) {
      const leaves = [];
      for (const way of arrivals) {
        leaves[way] = ways[way]();
        expect(log).toEqual(['start']);
      }
      for (const way of departures) {
        expect(log).toEqual(['start']);
        leaves[way]();
      }
      expect(log.splice(0)).toEqual(['start', 'stop']);
    }
  },
);

test.each([
  ['directly', (store) => store],
  ['through a computed store', (store) => computed(store.get)],
  [
    'through a cached computed store',
    (store) => {
      const view = computed(store.get);
      view.get();
      return view;
    },
  ],
])('what start writes is the first value, %s', (_how, view) => {
  const { store } = started((set, update) => {
    set(1);
    update((value) => value + 1);
  });
  expect(record(view(store))).toEqual([2]);
});

test('set works later, and in the stop function', () => {
  let push;
  const { store } = started(
    (set) => (push = set),
    (set) => set(-1),
  );
  const run = vi.fn();
  const leave = store.subscribe(run);
  push(1);
  leave();
  expect([run.mock.calls, store.get()]).toEqual([[[0], [1]], -1]);
});

test('follows a dependency that comes and goes', () => {
  const { store, log } = started((set) => set(7));
  const open = createStore(false);
  const values = record(computed(() => open.get() && store.get()));
  expect(log).toEqual([]);
  open.set(true);
  open.set(false);
  expect([log, values]).toEqual([
    ['start', 'stop'],
    [false, 7, false],
  ]);
});

test('does not restart when a run reads it in another order, or by another route', () => {
  const { store, log } = started();
  const [step, other] = [createStore(0), createStore(0)];
  const view = computed(store.get);
  const routes = [[store, other], [other, store], [view], [store]];
  hold(computed(() => routes[step.get()].map((source) => source.get())));
  for (const next of [1, 2, 3]) step.set(next);
  expect(log).toEqual(['start']);
});

test('what start and stop read is no dependency of whoever caused them', () => {
  const other = createStore(0);
  const { store } = started(other.get, other.get);
  const effect = vi.fn(() => {
    hold(store)();
    store.get();
  });
  autorun(effect);
  other.set(1);
  expect(effect).toHaveBeenCalledOnce();
});

test('a first call that throws stops the store again', () => {
  const { store, log } = started();
  const broken = computed(() => store.get().missing.name);
  expect(() => store.subscribe((value) => value.missing.name)).toThrow(TypeError);
  expect(() => hold(broken)).toThrow(TypeError);
  expect(() => autorun(broken.get)).toThrow(TypeError);
  expect(() => store.subscribe(undefined)).toThrow(TypeError);
  expect(log.join()).toBe(Array(4).fill('start,stop').join());
});

test('a start or stop that throws is reported, and the store works', () => {
  const failsToStart = started(() => {
    throw new Error('in start');
  });
  const failsToStop = started(undefined, () => {
    throw new Error('in stop');
  });
  const run = vi.fn();
  for (const value of [1, 2]) {
    const leave = computed(() => failsToStart.store.get() + failsToStop.store.get()).subscribe(run);
    failsToStart.store.set(value);
    leave();
    expect(takeErrors()).toEqual(['in start', 'in stop']);
  }
  expect(run.mock.calls.flat()).toEqual([0, 1, 1, 2]);
});

test('a result of start that is no function is ignored', () => {
  const start = vi.fn(async () => {});
  const store = createStore(0, { start });
  hold(store)();
  hold(store)();
  expect(start).toHaveBeenCalledTimes(2);
});

describe('re-entrantly', () => {
  test('start may subscribe to another started store', () => {
    const inner = started();
    const outer = createStore(0, {
      start: (set) => inner.store.subscribe((value) => set(value + 1)),
    });
    const run = vi.fn();
    const leave = outer.subscribe(run);
    inner.store.set(5);
    leave();
    expect([run.mock.calls.flat(), inner.log]).toEqual([
      [1, 6],
      ['start', 'stop'],
    ]);
  });

  test('start and stop may subscribe to their own store for a moment', () => {
    const peek = () => hold(store)();
    const { store, log } = started(peek, peek);
    hold(store)();
    expect(log).toEqual(['start', 'stop']);
  });

  test('stop may bring a new subscriber', () => {
    const { store, log } = started(
      undefined,
      vi.fn().mockImplementationOnce(() => (leave = hold(store))),
    );
    let leave = hold(store);
    leave();
    expect(log).toEqual(['start', 'stop', 'start']);
    leave();
    expect(log).toEqual(['start', 'stop', 'start', 'stop']);
  });

  test('start may remove the subscriber that caused it', () => {
    const { store, log } = started(() => leave());
    const open = createStore(false);
    const leave = hold(computed(() => open.get() && store.get()));
    open.set(true);
    expect(log).toEqual(['start', 'stop']);
  });

  test('start may replace the subscriber that caused it', () => {
    const { store, log } = started(
      vi.fn().mockImplementationOnce(() => {
        leave();
        leave = hold(store);
      }),
    );
    const open = createStore(false);
    let leave = hold(computed(() => open.get() && store.get()));
    open.set(true);
    leave();
    expect(log).toEqual(['start', 'stop']);
  });

  test('start may write a store that its reader has read already', () => {
    const status = createStore('off');
    const { store } = started(() => status.set('on'));
    const view = computed(() => `${status.get()} ${store.get()}`);
    const values = record(view);
    expect([values.at(-1), view.get()]).toEqual(['on 0', 'on 0']);
  });
});
