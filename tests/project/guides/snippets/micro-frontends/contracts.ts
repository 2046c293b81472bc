// contracts.ts
import { contract } from '@crosstore/core';

export interface Line {
  id: string;
  quantity: number;
}

export interface CartActions {
  add(id: string): void;
}

export const cart = contract<readonly Line[], CartActions>('shop/cart@1', { fallback: [] });
