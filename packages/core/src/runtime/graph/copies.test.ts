import { describe, expect, test, vi } from 'vitest';
import { bundleCopy, loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';

const takeErrors = watchErrors();
const current = loadCopy();
const other = loadCopy();

describe.each([
  ['one way', current, other],
  ['the other way', other, current],
])('two separately bundled copies, %s round,', (way, one, two) => {
  test('share no code', () => {
    expect(one.createStore).not.toBe(two.createStore);
  });

  test('share a batch', () => {
    const a = one.createStore(0);
    const b = two.createStore(0);
    const sums = record(two.computed(() => a.get() + b.get()));
    one.batch(() => {
      b.set(1);
      a.set(1);
    });
    expect(sums).toEqual([0, 2]);
  });

  test('share a named store with a copy that loads after it was written', () => {
    one.shared(way, () => one.createStore(0)).set(1);
    const late = loadCopy();
    expect(late.shared(way, () => late.createStore(0)).get()).toBe(1);
  });

  test('share untrack', () => {
    const store = one.createStore(0);
    const effect = vi.fn(() => void two.untrack(store.get));
    one.autorun(effect);
    store.set(1);
    expect(effect).toHaveBeenCalledOnce();
  });

  test("end an autorun with the run of the other's", () => {
    const store = one.createStore(0);
    const cleanup = vi.fn();
    one.autorun(() => {
      if (!store.get()) two.autorun(() => cleanup);
    });
    store.set(1);
    expect(cleanup).toHaveBeenCalledOnce();
  });

  test("take each other's stores in features", () => {
    const store = one.createStore(0);
    const values = record(two.fromExternal(two.readonly(store)));
    store.set(1);
    two.reset(store);
    expect(values).toEqual([0, 1, 0]);
  });

  test('stop a loop that runs through both', () => {
    const ping = one.createStore(0, { name: 'ping' });
    const pong = two.createStore(0, { name: 'pong' });
    ping.subscribe((value) => pong.set(value + 1));
    pong.subscribe((value) => ping.set(value + 1));
    expect(takeErrors()).toEqual([
      expect.stringMatching(/"p[io]ng" is written in an endless loop/),
    ]);
  });
});

describe('a copy with only createStore and computed', () => {
  const imports = { index: ['createStore', 'computed'] };
  const small = loadCopy(imports);

  test.each(['rollbacks', 'error-handlers'])('has no code for %s', (word) => {
    expect(bundleCopy()).toContain(word);
    expect(bundleCopy(imports)).not.toContain(word);
  });

  test("honours another copy's transaction", () => {
    const count = small.createStore(0);
    const boxes = record(small.computed(() => ({ count: count.get() })));
    const double = small.computed(() => count.get() * 2);
    expect(() =>
      current.transaction(() => {
        count.set(1);
        throw new Error(`saw ${double.get()}`);
      }),
    ).toThrow('saw 2');
    expect([count.get(), double.get(), boxes]).toEqual([0, 0, [{ count: 0 }]]);
  });

  test("reports to another copy's error handlers", () => {
    const handler = vi.fn();
    const remove = current.onStoreError(handler);
    const count = small.createStore(0);
    count.subscribe((value) => {
      if (value) throw new Error('broken');
    });
    count.set(1);
    remove();
    expect(handler).toHaveBeenCalledExactlyOnceWith(new Error('broken'), { store: undefined });
    expect(takeErrors()).toEqual(['broken']);
  });
});
