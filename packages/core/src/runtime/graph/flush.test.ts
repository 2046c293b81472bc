import { derived, get } from 'svelte/store';
import { describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { abort } from '../../../test/abort';
import { batch, computed, createStore, shallowEqual } from '../../index';

const takeErrors = watchErrors();

describe('order', () => {
  test('subscribers run in the order in which they subscribed', () => {
    const store = createStore(0);
    const log = [];
    const join = (name) => store.subscribe((value) => value && log.push(name));
    const leaves = ['a', 'b', 'c'].map(join);
    leaves[0]();
    join('a');
    store.set(1);
    expect(log).toEqual(['b', 'c', 'a']);
  });

  test("a subscriber's write applies at once, and its notification waits", () => {
    const [first, second] = [createStore(0), createStore(0)];
    const log = [];
    second.subscribe((value) => value && log.push('notified'));
    first.subscribe((value) => {
      second.set(value);
      if (value) log.push(`read ${second.get()}`);
    });
    first.set(1);
    expect(log).toEqual(['read 1', 'notified']);
  });

  test('when a subscriber that sees 1 writes 2, everybody ends on 2, in order', () => {
    const store = createStore(0);
    const before = record(store);
    const own = [];
    store.subscribe((value) => {
      if (value === 1) store.set(2);
      own.push(value);
    });
    const after = record(store);
    store.set(1);
    expect([before, own, after]).toEqual([
      [0, 1, 2],
      [0, 1, 2],
      [0, 2],
    ]);
  });

  test('a write in the first call is heard after that call', () => {
    const store = createStore(0);
    const values = [];
    store.subscribe((value) => {
      store.set(1);
      values.push(value);
    });
    expect(values).toEqual([0, 1]);
  });

  test('a subscriber that was removed is never called again', () => {
    const store = createStore(0);
    const removed = vi.fn();
    const leaves = [
      store.subscribe((value) => value && leaves.forEach((leave) => leave())),
      store.subscribe(removed),
    ];
    const values = record(store);
    store.set(1);
    batch(() => {
      const leave = store.subscribe(removed);
      store.set(2);
      leave();
    });
    expect([removed.mock.calls.flat(), values]).toEqual([
      [0, 1],
      [0, 1, 2],
    ]);
  });

  test('a subscriber that joins during a notification gets the value once', () => {
    const store = createStore(0);
    let late;
    store.subscribe((value) => value && (late ??= record(store)));
    store.set(1);
    expect(late).toEqual([1]);
  });
});

describe('batch', () => {
  test('returns the result, is fresh inside, and notifies once, when the outermost ends', () => {
    const count = createStore(0);
    const double = computed(() => count.get() * 2);
    const values = record(double);
    const result = batch(() => {
      batch(() => count.set(1));
      expect([count.get(), double.get(), values]).toEqual([1, 2, [0]]);
      count.set(2);
      return 'done';
    });
    expect([result, values]).toEqual(['done', [0, 4]]);
  });

  test.each([
    ['by identity', 0, 1, 0, undefined],
    ['by its own equals', [0], [1], [0], { equals: shallowEqual }],
  ])('notifies nobody of a value that came back, %s', (_how, first, other, last, options) => {
    const store = createStore(first, options);
    const values = record(store);
    const boxes = record(computed(() => [store.get()]));
    batch(() => {
      store.set(other);
      store.set(last);
    });
    expect([values, boxes]).toEqual([[first], [[first]]]);
  });

  test('that throws keeps its writes, notifies and rethrows', () => {
    const store = createStore(0);
    const values = record(store);
    expect(() =>
      batch(() => {
        store.set(1);
        throw new Error('halfway');
      }),
    ).toThrow('halfway');
    expect(values).toEqual([0, 1]);
  });

  test('ends at the first await', async () => {
    const store = createStore(0);
    const values = record(store);
    await batch(async () => {
      store.set(1);
      store.set(2);
      await null;
      store.set(3);
      store.set(4);
    });
    expect(values).toEqual([0, 2, 3, 4]);
  });
});

describe('invalidate', () => {
  const logged = (log, name, store) =>
    store.subscribe(
      (value) => log.push(`${name}=${value}`),
      () => log.push(`${name}?`),
    );

  test('is called once for a batch, however often it writes the store', () => {
    const count = createStore(0);
    const double = computed(() => count.get() * 2);
    const log = [];
    logged(log, 'count', count);
    logged(log, 'double', double);
    log.length = 0;
    batch(() => [1, 2, 3].forEach((value) => [count.set(value), double.get()]));
    expect(log.sort()).toEqual(['count=3', 'count?', 'double=6', 'double?']);
  });

  test('reaches every affected subscriber before any run, and no other', () => {
    const [a, b] = [createStore(0), createStore(0)];
    const log = [];
    logged(log, 'a', a);
    logged(
      log,
      'sum',
      computed(() => a.get() + b.get()),
    );
    logged(
      log,
      'constant',
      computed(() => a.get() * 0),
    );
    log.length = 0;
    batch(() => [a.set(1), b.set(1)]);
    expect([log.slice(0, 2).sort(), log.slice(2).sort()]).toEqual([
      ['a?', 'sum?'],
      ['a=1', 'sum=2'],
    ]);
  });

  test('is followed by a run even when the value came back', () => {
    const store = createStore(0);
    const log = [];
    store.subscribe(() => store.set(0));
    logged(log, 'a', store);
    store.set(1);
    expect([log[1], log.at(-1)]).toEqual(['a?', 'a=0']);
  });

  test('that throws is reported, and the run still comes', () => {
    const store = createStore(0);
    const run = vi.fn();
    store.subscribe(run, () => {
      throw new Error('in invalidate');
    });
    store.set(1);
    expect([run.mock.calls.flat(), takeErrors()]).toEqual([[0, 1], ['in invalidate']]);
  });
});

describe("Svelte's derived over several stores", () => {
  const joined = (...stores) => record(derived(stores, (values) => values.join('')));

  test('never sees half a batch or half a diamond', () => {
    const [a, b] = [createStore(0), createStore(0)];
    const values = joined(
      a,
      b,
      computed(() => a.get() + b.get()),
    );
    batch(() => [a.set(1), b.set(1)]);
    a.set(2);
    expect(values).toEqual(['000', '112', '213']);
    expect(get(a)).toBe(2);
  });

  test('is not left waiting by a store that came back, a failed transaction or an error', () => {
    const [a, b] = [createStore(0), createStore(0)];
    const checked = computed(() => {
      if (b.get() === 9) throw new Error('nine');
      return b.get();
    });
    const values = joined(a, checked);
    batch(() => [a.set(1), b.set(1), b.set(0)]);
    abort(() => b.set(5));
    batch(() => [a.set(2), b.set(9)]);
    a.subscribe((value) => value === 3 && b.set(9));
    batch(() => [a.set(3), b.set(4)]);
    a.set(4);
    expect(values.map((value) => value[0])).toEqual(['0', '1', '2', '3', '4']);
    expect(takeErrors()).toEqual(['nine', 'nine']);
  });

  const pairs = ['ab', 'ba', 'ac', 'ca', 'bc', 'cb'];
  test.each(
    ['before', 'after'].flatMap((when) =>
      ['a', 'b'].flatMap((on) => pairs.map((pair) => [when, on, pair])),
    ),
  )('sees whole batches when a subscriber (%s it, on %s) writes %s mid-flush', (when, on, pair) => {
    const stores = { a: createStore(0), b: createStore(0), c: createStore(0) };
    const { a, b, c } = stores;
    const write = () => batch(() => [...pair].forEach((name) => stores[name].set(2)));
    const addWriter = () => stores[on].subscribe((value) => value === 1 && write());
    if (when === 'before') addWriter();
    const values = joined(a, b, c);
    if (when === 'after') addWriter();
    batch(() => [a.set(1), b.set(1)]);
    const last = `${a.get()}${b.get()}${c.get()}`;
    expect(last).toMatch(/2.?2/);
    expect(values.filter((value) => value !== '110')).toEqual(['000', last]);
  });
});
