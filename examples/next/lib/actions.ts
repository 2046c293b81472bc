'use server';

import { loadCart, saveCart } from './cart-cookie';

export async function readCart(): Promise<string[]> {
  return loadCart();
}

// Setting a cookie makes Next.js render the layout again, which sends the new cart.

export async function addTea(id: string): Promise<void> {
  await saveCart([...(await loadCart()), id]);
}

export async function removeTea(id: string): Promise<void> {
  await saveCart((await loadCart()).filter((other) => other !== id));
}
