import { createScope } from '@crosstore/core';
import { expect, test } from 'vitest';
import { delivery, prices, shop, stock, total } from './cart';

test('delivery is free from 50', () => {
  createScope([[prices, [30]]]).run(() => {
    expect(delivery.get()).toBe(5);
    prices.set([30, 20]);
    expect(delivery.get()).toBe(0);
  });
  expect(prices.get()).toEqual([]);
});

test('a computed store can be seeded, and then stays as it is', () => {
  expect(createScope([[total, 80]]).run(delivery.get)).toBe(0);
});

test('a resource loads from the service of its scope', async () => {
  const scope = createScope([[shop, { stock: async () => 3, order: async () => {} }]]);
  expect(await scope.run(stock.settled)).toBe(3);
  expect(scope.run(stock.get).status).toBe('ready');
});
