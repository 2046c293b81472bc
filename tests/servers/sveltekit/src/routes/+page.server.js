import { orders } from '$lib/stores.js';

export async function load() {
  await orders.settled();
}
