import { describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { abort } from '../../../test/abort';
import {
  autorun,
  batch,
  collection,
  computed,
  createStore,
  field,
  transaction,
  shallowEqual,
} from '../../index';

const takeErrors = watchErrors();

test('a transaction that succeeds is a batch, and returns the result', () => {
  const count = createStore(0);
  const values = record(count);
  expect(transaction(() => [count.set(1), count.set(2)].length)).toBe(2);
  expect(values).toEqual([0, 2]);
});

test('an async transaction is put back and throws, and its own error is reported', async () => {
  const balance = createStore(5);
  const values = record(balance);
  const withdraw = async () => {
    balance.set(0);
    throw new Error('late');
  };
  expect(() => transaction(withdraw)).toThrow('Await first');
  await null;
  expect(values).toEqual([5]);
  expect(balance.get()).toBe(5);
  expect(String(takeErrors())).toContain('late');
});

test.each([
  ['a store', () => createStore({ n: 0 }, { name: 'form' })],
  ['a field', () => field(createStore({ a: { n: 0 } }, { name: 'form' }), 'a')],
  ['an item', () => collection([{ id: 1, n: 0 }], { key: (row) => row.id, name: 'form' }).item(1)],
])('a failed transaction says that it cannot take back an edit in place of %s', (_, create) => {
  const store: any = create();
  const edit = () => store.update((value) => Object.assign(value, { n: 1 }));
  abort(edit);
  expect(takeErrors().map(String)).toEqual([expect.stringContaining('"form" keeps an edit')]);
  abort(() => store.update((value) => ({ ...value, n: 2 })));
  expect(takeErrors()).toEqual([]);
});

describe('a transaction that fails', () => {
  test('puts back the very values, and notifies nobody', () => {
    const initial = [0];
    const stores = [createStore(initial), createStore(initial, { equals: shallowEqual })];
    const run = vi.fn();
    for (const store of stores) store.subscribe(run, run);
    autorun(() => run(stores.map((store) => store.get())));
    run.mockClear();
    abort(() => stores.forEach((store) => [store.set([1]), store.set([0]), store.set([2])]));
    for (const store of stores) expect(store.get()).toBe(initial);
    expect(run).not.toHaveBeenCalled();
  });

  test.each([
    ['read inside', [1], undefined],
    ['read inside, also with their old inputs', [1, 0], undefined],
    ['with their own equals', [1, 0], { equals: shallowEqual }],
  ])('keeps the objects of computed stores %s', (_which, writes, options) => {
    const count = createStore(0);
    const inner = computed(() => [count.get()], options);
    const outer = computed(() => [inner.get()]);
    const values = record(outer);
    abort(() => {
      for (const value of writes) {
        count.set(value);
        expect(outer.get()).toEqual([[value]]);
      }
    });
    expect(values).toHaveLength(1);
    expect(outer.get()).toBe(values[0]);
    count.set(2);
    expect(values).toEqual([[[0]], [[2]]]);
  });

  test('puts dependencies back', () => {
    const [useLeft, left, right] = [createStore(true), createStore('l'), createStore('r')];
    const boxedLeft = computed(() => [left.get()]);
    const chosen = computed(() => (useLeft.get() ? boxedLeft : right).get());
    const values = record(chosen);
    abort(() => [useLeft.set(false), left.set('x'), chosen.get(), boxedLeft.get()]);
    right.set('R');
    left.set('L');
    expect(values).toEqual([['l'], ['L']]);
  });

  test('reports no error that came and went inside it', () => {
    const text = createStore('[]');
    const parsed = computed(() => JSON.parse(text.get()));
    const values = record(parsed);
    expect(() => transaction(() => [text.set('{'), parsed.get()])).toThrow(SyntaxError);
    expect(values).toEqual([[]]);
  });

  test('leaves a computed store that was throwing as it was', () => {
    const text = createStore('1');
    const parsed = computed(() => JSON.parse(text.get()));
    const values = record(parsed);
    autorun(() => void parsed.get());
    text.set('{');
    expect(takeErrors()).toHaveLength(2);
    abort(() => [text.set('2'), parsed.get()]);
    expect([values, takeErrors()]).toEqual([[1], []]);
    expect(parsed.get).toThrow(SyntaxError);
  });

  test('corrects a subscriber that joined inside it', () => {
    const count = createStore(0);
    let values;
    abort(() => {
      count.set(1);
      values = record(computed(count.get));
    });
    expect(values).toEqual([1, 0]);
  });

  test('inside a batch or a subscriber keeps the writes around it', () => {
    const [count, trigger] = [createStore(0), createStore(0)];
    const values = record(count);
    const writeThenFail = (value) => [count.set(value), abort(() => count.set(-1))];
    batch(() => writeThenFail(1));
    trigger.subscribe((value) => value && writeThenFail(2));
    trigger.set(1);
    expect(values).toEqual([0, 1, 2]);
  });
});

describe('nested transactions', () => {
  test('an inner failure puts back the inner writes alone', () => {
    const [a, b] = [createStore(0), createStore(0)];
    const values = record(computed(() => `${a.get()}${b.get()}`));
    transaction(() => {
      a.set(1);
      abort(() => [a.set(2), b.set(2)]);
      expect([a.get(), b.get()]).toEqual([1, 0]);
    });
    expect(values).toEqual(['00', '10']);
  });

  test('an outer failure restores what the inner rollback computed', () => {
    const [count, hidden] = [createStore(0), createStore(false)];
    const box = computed(() => [count.get()]);
    const view = computed(() => hidden.get() || box.get());
    const values = [record(box), record(view)];
    abort(() => {
      count.set(1);
      abort(() => [hidden.set(true), view.get()]);
    });
    expect(values).toEqual([[[0]], [[0]]]);
  });

  test('an outer failure puts back inner transactions and batches too', () => {
    const [a, b] = [createStore(0), createStore(0)];
    const both = computed(() => [a.get(), b.get()]);
    const values = record(both);
    abort(() => {
      abort(() => [a.set(1), both.get()]);
      transaction(() => [a.set(2), both.get()]);
      batch(() => [a.set(3), b.set(3)]);
    });
    expect([a.get(), b.get(), values]).toEqual([0, 0, [[0, 0]]]);
  });
});
