import { createStore } from '@crosstore/core';
import { addTea, readCart, removeTea } from './actions';
import { cart } from './stores';

/**
 * The layout imports this file, so every page has both actions. One that waited its turn is posted
 * to the page that is open by then. If that lacks it, Next.js forwards it, and drops its cookie.
 */
export const changes = {
  add: { action: addTea, label: 'Adding' },
  remove: { action: removeTea, label: 'Removing' },
};
export type Change = keyof typeof changes;

/** The requests that have no answer yet, oldest first. They outlive the page that made them. */
export const pending = createStore<{ label: string }[]>([]);
export const hasFailed = createStore(false);

/**
 * Sends one request at a time, in all tabs: each must carry the cookie that the last one set.
 * Next.js queues actions too, but stops waiting for one when the visitor follows a link.
 */
async function send(label: string, request: () => Promise<void>): Promise<void> {
  const entry = { label };
  pending.update((all) => [...all, entry]);
  await navigator.locks.request('cart', request).catch(() => hasFailed.set(true));
  pending.update((all) => all.filter((other) => other !== entry));
}

export function changeCart(change: Change, id: string, name: string): void {
  const { action, label } = changes[change];
  hasFailed.set(false);
  void send(`${label} ${name}`, () => action(id));
}

/** In turn with the changes. A page that loaded the cart itself could overtake one, and hide it. */
export function refreshCart(): void {
  void send('Checking your cart', async () => cart.set(await readCart()));
}
