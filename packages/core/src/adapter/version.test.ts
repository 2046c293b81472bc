import { expect, test } from 'vitest';
import { countSurvivors } from '../../test/garbage';
import { record } from '../../test/record';
import { computed, createStore } from '../index';
import { versionOf } from './index';

test('a reader never sees a value that a subscriber corrects at once', () => {
  const index = createStore(0);
  const seen = [];
  versionOf(index).subscribe(() => seen.push(index.get()));
  index.subscribe((value) => value > 10 && index.set(10));
  index.set(99);
  expect(seen).toEqual([0, 10]);
});

test('changes with a failure, a recovery and an edit in place', () => {
  const form = createStore({ isValid: true });
  const checked = computed(() => {
    if (!form.get().isValid) throw new Error('Invalid');
    return form.get();
  });
  const seen = record(versionOf(checked));
  form.set({ isValid: false });
  form.set({ isValid: true });
  form.set(form.get());
  expect(new Set(seen).size).toBe(4);
});

test('a reader that stays goes on when the others leave, and so does one that comes back', () => {
  const store = createStore(0);
  const first = versionOf(store);
  first.subscribe(() => {})();
  const [returned, fresh] = [record(first), record(versionOf(store))];
  versionOf(store).subscribe(() => {})();
  store.set(1);
  expect([returned.length, fresh.length]).toEqual([2, 2]);
});

test('keeps no old value once its readers have gone', async () => {
  const store = createStore({});
  store.set({ large: true });
  const old = new WeakRef(store.get());
  versionOf(store).subscribe(() => {})();
  store.set({});
  expect(await countSurvivors([old])).toBe(0);
  expect(store.get()).toEqual({});
});
