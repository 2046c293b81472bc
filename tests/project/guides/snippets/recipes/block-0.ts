import { createStore, listen, reset, resource } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';

export const userId = createStore<string | null>(null);
export const cart = createStore<string[]>([]);
const saved = [persist(userId, { key: 'user' }), persist(cart, { key: 'cart' })];

// Without a user, a resource aborts its request and forgets its value.
export const orders = resource(
  () => userId.get(),
  async (id, { signal }) => (await fetch(`/api/orders/${id}`, { signal })).json(),
);

let session = new AbortController();

export async function addToCart(product: string): Promise<void> {
  const response = await fetch('/api/cart', { method: 'POST', body: product, signal: session.signal });
  cart.set(await response.json());
}

// This runs in every tab, because each follows the saved `userId`.
listen(userId, (id) => {
  session.abort();
  session = new AbortController();
  if (id === null) reset(cart);
});

export async function signOut(): Promise<void> {
  reset(userId);
  await Promise.all(saved.map((each) => each.clear({ backups: true })));
}
