import { cart } from '#shared/stores';
import { asyncAction } from '@crosstore/core';

/** An API route renders no page, so it answers with the new cart. */
export const changeCart = asyncAction(async (method: 'POST' | 'DELETE', id: string) => {
  const send = () => $fetch<string[]>(`/api/cart/${id}`, { method });
  // One request at a time: each must carry the cookie that the last one set.
  cart.set(await navigator.locks.request('cart', send));
});
