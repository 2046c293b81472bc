import { computed, contract, createStore, provide, resource, shared } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import { withoutScope } from '@crosstore/core/server';

export const pause = () => new Promise((resolve) => setTimeout(resolve, 10 + Math.random() * 30));

export const visitor = shared('proof/visitor', () => createStore('nobody'));
export const trail = shared('proof/trail', () => createStore(''));

export const greeting = createStore('');

export const theme = createStore('light');
persist(theme, { key: 'theme' });

export const orders = resource(
  () => visitor.get(),
  async (name) => {
    globalThis.document?.documentElement.setAttribute('data-fetched', '');
    await pause();
    return `orders of ${name}`;
  },
);

// No page reads this, so it must not matter that it fails.
export const unread = computed(() => JSON.parse(visitor.get()));

// Its owner never loads in the browser.
export const badge = contract('proof/badge@1', { fallback: 'no badge' });
if (!globalThis.document) {
  const store = computed(() => `badge of ${visitor.get()}`);
  withoutScope(() => provide(badge, { owner: 'proof', store }));
}
