import { createScope } from '@crosstore/core';
import { expect, test } from 'vitest';
import { prices, total } from './prices';

test('adds up the prices', () => {
  expect(createScope([[prices, [30, 20]]]).run(total.get)).toBe(50);
  expect(total.get()).toBe(0);
});
