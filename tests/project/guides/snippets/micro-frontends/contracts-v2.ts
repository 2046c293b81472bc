// contracts-v2.ts
import { contract } from '@crosstore/core';
import type { CartActions } from './contracts';

export const cartV2 = contract<Record<string, number>, CartActions>('shop/cart@2', {
  fallback: {},
});
