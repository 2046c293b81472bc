import { describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { batch, computed, createStore, untrack, shallowEqual } from '../../index';

const takeErrors = watchErrors();

test('is lazy and cached', () => {
  const count = createStore(1);
  const compute = vi.fn(() => count.get() * 2);
  const double = computed(compute);
  count.set(2);
  expect(compute).not.toHaveBeenCalled();
  expect([double.get(), double.get()]).toEqual([4, 4]);
  createStore(0).set(1);
  double.get();
  count.set(3);
  expect(compute).toHaveBeenCalledOnce();
  expect(double.get()).toBe(6);
});

test('is glitch-free', () => {
  const a = createStore(1);
  const b = computed(() => a.get() * 2);
  const values = record(computed(() => a.get() + b.get()));
  a.set(2);
  expect(values).toEqual([3, 6]);
});

test('is fresh for a subscriber of its source', () => {
  const count = createStore(1);
  const double = computed(() => count.get() * 2);
  const seen = [];
  count.subscribe(() => seen.push(double.get()));
  record(double);
  count.set(2);
  expect(seen).toEqual([2, 4]);
});

test('depends only on what its last run read, outside untrack', () => {
  const [useLeft, left, right, hidden] = [true, 'l', 'r', ''].map((value) => createStore(value));
  const compute = vi.fn(() => (useLeft.get() ? left : right).get() + untrack(hidden.get));
  const values = record(computed(compute));
  right.set('R');
  useLeft.set(false);
  left.set('L');
  hidden.set('!');
  expect(values).toEqual(['l', 'R']);
  expect(compute).toHaveBeenCalledTimes(2);
});

test('does not run behind a guard that has closed', () => {
  const user = createStore({ name: 'Ada' });
  const compute = vi.fn(() => user.get().name);
  const name = computed(compute);
  const values = record(computed(() => (user.get() ? name.get() : 'nobody')));
  user.set(null);
  expect(values).toEqual(['Ada', 'nobody']);
  expect(compute).toHaveBeenCalledOnce();
});

test('an unchanged result stops a change', () => {
  const count = createStore(0);
  const parity = computed(() => count.get() % 2);
  const values = record(computed(() => [parity.get()]));
  count.set(2);
  expect(values).toEqual([[0]]);
});

test('its own equals keeps the previous result, and is not asked about the first', () => {
  const count = createStore(0);
  const equals = vi.fn(shallowEqual);
  const parity = computed(() => [count.get() % 2], { equals });
  const values = record(parity);
  expect(equals).not.toHaveBeenCalled();
  count.set(2);
  expect(parity.get()).toBe(values[0]);
  count.set(3);
  expect(values).toEqual([[0], [1]]);
});

describe('when its function throws', () => {
  const parsing = (initial) => {
    const text = createStore(initial);
    const compute = vi.fn(() => JSON.parse(text.get()));
    return { text, compute, parsed: computed(compute) };
  };

  test('get throws that error until a dependency changes', () => {
    const { text, compute, parsed } = parsing('{');
    const get = vi.fn(parsed.get);
    expect(get).toThrow(SyntaxError);
    createStore(0).set(1);
    expect(get).toThrow(SyntaxError);
    expect(get.mock.results[1].value).toBe(get.mock.results[0].value);
    expect(compute).toHaveBeenCalledOnce();
    text.set('1');
    expect(parsed.get()).toBe(1);
  });

  test('its subscribers carry on, and the error is reported once', () => {
    const { text, parsed } = parsing('1');
    const both = [record(parsed), record(parsed)];
    text.set('{');
    expect(takeErrors()).toHaveLength(1);
    text.set('2');
    expect(both).toEqual([
      [1, 2],
      [1, 2],
    ]);
  });

  test('a reader may catch the error, and sees the old value come back', () => {
    const { text, parsed } = parsing('1');
    const values = record(
      computed(() => {
        try {
          return parsed.get();
        } catch {
          return 'invalid';
        }
      }),
    );
    text.set('{');
    text.set('1');
    expect(values).toEqual([1, 'invalid', 1]);
  });

  test('at the end of a batch, no subscriber gets a value from the middle of it', () => {
    const { text, parsed } = parsing('1');
    const values = record(parsed);
    batch(() => {
      text.set('2');
      parsed.get();
      text.set('{');
    });
    expect(values).toEqual([1]);
    expect(takeErrors()).toHaveLength(1);
    text.set('2');
    expect(values).toEqual([1, 2]);
  });

  test('even undefined is thrown on', () => {
    const get = vi.fn(
      computed(() => {
        throw undefined;
      }).get,
    );
    expect(get).toThrow();
    expect(get.mock.results).toEqual([{ type: 'throw', value: undefined }]);
  });
});

describe('a cycle', () => {
  const cycle = (isClosed, options) => {
    const closed = createStore(isClosed, options);
    const a = computed(() => (closed.get() ? b.get() : 0), { name: 'a' });
    const b = computed(() => a.get() + 1, { name: 'b' });
    return { closed, a, b };
  };

  test('throws an error that names the store and the way out', () => {
    const total = computed(() => total.get(), { name: 'total' });
    expect(total.get).toThrow('store "total" reads itself. Break the cycle.');
  });

  test.each(['aa', 'ab', 'ba', 'bb'])('heals when broken, entered and then read at %s', (names) => {
    const stores = cycle(true);
    expect(stores[names[0]].get).toThrow(/"[ab]" reads itself/);
    stores.closed.set(false);
    stores[names[1]].get();
    expect([stores.a.get(), stores.b.get()]).toEqual([0, 1]);
    stores.closed.set(true);
    expect(stores[names[1]].get).toThrow(/reads itself/);
  });

  test.each(['a', 'b', 'ab', 'ba'])(
    'that forms under subscribers of %s is reported, and heals',
    (names) => {
      const start = vi.fn(() => stop);
      const stop = vi.fn();
      const stores = cycle(false, { start });
      const leaves = [...names].map((name) => stores[name].subscribe(() => {}));
      for (let round = 0; round < 2; round++) {
        stores.closed.set(true);
        expect(takeErrors()).toEqual([...names].map(() => expect.stringMatching(/reads itself/)));
        stores.closed.set(false);
        expect([stores.a.get(), stores.b.get()]).toEqual([0, 1]);
      }
      for (const leave of leaves) leave();
      expect([start.mock.calls.length, stop.mock.calls.length]).toEqual([1, 1]);
    },
  );

  test('is not seen where two stores merely swap direction', () => {
    const forward = createStore(true);
    const a = computed(() => (forward.get() ? b.get() + 1 : 0));
    const b = computed(() => (forward.get() ? 0 : a.get() + 1));
    const values = record(computed(() => `${a.get()}${b.get()}`));
    forward.set(false);
    forward.set(true);
    expect(values).toEqual(['10', '01', '10']);
  });
});
