import { withScope } from '@crosstore/core/server';
import { expect, test, vi } from 'vitest';
import { checkout, prices, shop } from './cart';

test('checking out orders the cart, and empties it', () =>
  withScope(async () => {
    const order = vi.fn(async () => {});
    shop.set({ stock: async () => 3, order });
    prices.set([30]);

    const done = checkout();
    expect(checkout.pending.get()).toBe(true);
    await done;
    expect(order).toHaveBeenCalledWith([30]);
    expect(prices.get()).toEqual([]);
  }));
