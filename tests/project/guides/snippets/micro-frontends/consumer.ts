// consumer.ts
import { computed } from '@crosstore/core';
import { cart } from './contracts';
import { cartV2 } from './contracts-v2';

export const quantities = computed(() =>
  cartV2.provided.get()
    ? cartV2.get()
    : Object.fromEntries(cart.get().map((line) => [line.id, line.quantity])),
);

export async function add(id: string) {
  await Promise.any([cartV2.whenProvided(), cart.whenProvided()]);
  return (cartV2.provided.get() ? cartV2 : cart).actions.add(id);
}
