import { expect, test } from 'vitest';
import { createStore } from '../index';
import { watchStore } from './index';

test('a reader never sees a value that a subscriber corrects at once', () => {
  const index = createStore(0);
  const seen = [];
  watchStore(index, () => seen.push(index.get()));
  index.subscribe((value) => value > 10 && index.set(10));
  index.set(99);
  expect(seen).toEqual([0, 10]);
});
