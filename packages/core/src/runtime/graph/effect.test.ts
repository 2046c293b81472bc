import { describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { autorun, createStore, shared, untrack } from '../../index';

const takeErrors = watchErrors();

test('runs at once and after each change, cleaning up before each run and on stopping', () => {
  const count = createStore(0);
  const log = [];
  const stop = autorun(() => {
    const value = count.get();
    log.push(`run ${value}`);
    return () => log.push(`clean ${value}`);
  });
  count.set(1);
  stop();
  stop();
  count.set(2);
  expect(log).toEqual(['run 0', 'clean 0', 'run 1', 'clean 1']);
});

test('what a cleanup reads, or untrack hides, is no dependency', () => {
  const [count, other] = [createStore(0), createStore(7)];
  const seen = [];
  autorun(() => {
    seen.push(count.get() + untrack(other.get));
    return other.get;
  });
  count.set(1);
  other.set(0);
  expect(seen).toEqual([7, 8]);
});

test('tracking resumes after an untrack that throws', () => {
  const count = createStore(0);
  const seen = [];
  autorun(() => {
    expect(() => untrack(() => JSON.parse('{'))).toThrow(SyntaxError);
    seen.push(count.get());
  });
  count.set(1);
  expect(seen).toEqual([0, 1]);
});

test('that stops itself cleans up that last run', () => {
  const count = createStore(0);
  const cleanup = vi.fn();
  const stop = autorun(() => {
    if (count.get()) stop();
    return cleanup;
  });
  count.set(1);
  count.set(2);
  expect(cleanup).toHaveBeenCalledTimes(2);
});

test('that writes what it read runs until that settles', () => {
  const count = createStore(0);
  autorun(() => count.set(Math.min(count.get() + 1, 5)));
  expect(count.get()).toBe(5);
});

test('a first run that throws reaches the caller and leaves nothing running', () => {
  const count = createStore(0);
  const cleanup = vi.fn();
  const effect = vi.fn(() => {
    count.get();
    autorun(() => cleanup);
    throw new Error('at once');
  });
  expect(() => autorun(effect)).toThrow('at once');
  count.set(1);
  expect(effect).toHaveBeenCalledOnce();
  expect(cleanup).toHaveBeenCalledOnce();
});

test('a later run or a cleanup that throws is reported each time, and the autorun goes on', () => {
  const count = createStore(0);
  const always = new Error('in run');
  const seen = [];
  autorun(() => {
    if (count.get() < 0) throw always;
    seen.push(count.get());
    return () => {
      throw new Error('in cleanup');
    };
  });
  for (const value of [-1, -2, 1]) count.set(value);
  expect([seen, takeErrors()]).toEqual([
    [0, 1],
    ['in cleanup', 'in run', 'in run'],
  ]);
});

describe('made inside another autorun', () => {
  test("an autorun ends with its parent's run, and does not run just before", () => {
    const count = createStore(0);
    const log = [];
    const stop = autorun(() => {
      autorun(() => {
        autorun(() => {
          log.push(`run ${count.get()}`);
          return () => log.push('clean inner');
        });
      });
      count.get();
      return () => log.push('clean outer');
    });
    count.set(1);
    stop();
    count.set(2);
    expect(log).toEqual([
      'run 0',
      'clean inner',
      'clean outer',
      'run 1',
      'clean inner',
      'clean outer',
    ]);
  });

  test('an autorun runs again without its parent', () => {
    const count = createStore(0);
    const seen = [];
    const parent = vi.fn(() => void autorun(() => void seen.push(count.get())));
    autorun(parent);
    count.set(1);
    expect(seen).toEqual([0, 1]);
    expect(parent).toHaveBeenCalledOnce();
  });

  test.each([
    ['a subscription', (store, run) => store.subscribe(run)],
    ['an autorun under untrack', (store, run) => untrack(() => autorun(() => run(store.get())))],
    [
      'an autorun in a subscriber',
      (store, run) => createStore(0).subscribe(() => autorun(() => run(store.get()))),
    ],
    [
      'an autorun in shared',
      (store, run) => shared('effect', () => autorun(() => run(store.get()))),
    ],
  ])('%s outlives it', (_what, watch) => {
    const count = createStore(0);
    const run = vi.fn();
    autorun(() => void watch(count, run))();
    count.set(1);
    expect(run.mock.calls.flat()).toEqual([0, 1]);
  });
});
