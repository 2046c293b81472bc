import { derived } from 'svelte/store';
import { describe, expect, onTestFinished, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { autorun, computed, createStore, onStoreError, transaction } from '../../index';

const takeErrors = watchErrors();

const endless = expect.stringMatching(
  /"count" is written in an endless loop. Make the write conditional/,
);

describe('an endless write loop', () => {
  // Each sets up a loop that runs while `count` is positive.
  const bump = (count, value) => {
    // Fails the test, where a missed loop would hang it.
    if (value > 50_000) throw new Error('The loop was not stopped');
    if (value > 0) count.set(value + 1);
    return value;
  };
  const loops = {
    'a subscriber': (count) => count.subscribe((value) => bump(count, value)),
    'an autorun': (count) => autorun(() => void bump(count, count.get())),
    "a computed store's subscriber": (count) =>
      computed(count.get).subscribe((value) => bump(count, value)),
    "a computed store's function": (count) => record(computed(() => bump(count, count.get()))),
    "a computed store's function under Svelte's derived": (count) =>
      record(
        derived(
          computed(() => bump(count, count.get())),
          (value) => value,
        ),
      ),
    'an invalidate callback': (count) =>
      count.subscribe(
        () => {},
        () => bump(count, count.get()),
      ),
    'a transaction': (count) => count.subscribe((value) => transaction(() => bump(count, value))),
    'a subscriber that also writes a new store each time': (count) =>
      count.subscribe((value) => {
        createStore(0).set(1);
        bump(count, value);
      }),
  };

  test.each(Object.entries(loops))('in %s is stopped, and every store works on', (_where, loop) => {
    const count = createStore(0, { name: 'count' });
    const other = createStore(0);
    const [counts, others] = [record(count), record(other)];
    loop(count);
    for (const round of [1, 2]) {
      count.set(1);
      expect(takeErrors()).toEqual([endless]);
      expect(count.get()).toBeLessThan(5000);
      expect(counts.at(-1)).toBe(count.get());
      count.set(-round);
      other.set(round);
      expect([counts.at(-1), others.at(-1)]).toEqual([-round, round]);
    }
  });

  test('that begins in the first call is reported, not thrown', () => {
    const count = createStore(0, { name: 'count' });
    count.subscribe((value) => count.set(value + 1));
    expect(takeErrors()).toEqual([endless]);
  });

  test('of edits in place is stopped', () => {
    const count = createStore({}, { name: 'count' });
    count.subscribe(count.set);
    expect(takeErrors()).toEqual([endless]);
  });

  test('is stopped no later for writing many stores', () => {
    const count = createStore(1, { name: 'count' });
    const mirrors = Array.from({ length: 500 }, () => createStore(0));
    const narrow = createStore(1, { name: 'count' });
    narrow.subscribe((value) => bump(narrow, value));
    count.subscribe((value) => {
      bump(count, value);
      for (const mirror of mirrors) mirror.set(value);
    });
    expect(takeErrors()).toEqual([endless, endless]);
    expect(count.get()).toBe(narrow.get());
  });

  test('can be shown by an error handler that writes a store', () => {
    const count = createStore(0, { name: 'count' });
    const message = createStore('');
    const messages = record(message);
    onTestFinished(onStoreError((error) => message.set(error.message)));
    count.subscribe((value) => count.set(value + 1));
    expect([messages, takeErrors()]).toEqual([['', endless], [endless]]);
  });
});

describe('is not taken for a loop:', () => {
  test('a store that settles after 1,000 writes, again and again', () => {
    const count = createStore(0);
    count.subscribe((value) => value && count.set(value - 1));
    for (let round = 0; round < 5; round++) {
      count.set(1000);
      expect(count.get()).toBe(0);
    }
  });

  test('a cascade through 20,000 stores', () => {
    const stores = Array.from({ length: 20_000 }, () => createStore(0));
    stores.slice(1).forEach((store, index) => stores[index].subscribe(store.set));
    stores[0].set(1);
    expect(stores.at(-1).get()).toBe(1);
  });

  test('20,000 subscribers that each write the same store', () => {
    const [source, total] = [createStore(0), createStore(0)];
    const totals = record(total);
    for (let index = 0; index < 20_000; index++) {
      computed(source.get).subscribe(
        (value) => total.update((sum) => sum + value),
        () => {},
      );
    }
    source.set(1);
    expect(totals).toEqual([0, 20_000]);
  });
});
