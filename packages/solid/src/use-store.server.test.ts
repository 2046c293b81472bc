import { createStore } from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import { useStore } from '@crosstore/solid';
import { createRoot } from 'solid-js';
import { expect, test } from 'vitest';

test('an accessor made at module level shows each request its own value', () => {
  const cart = createStore({ version: 1, owner: 'nobody' });
  const read = createRoot(() => useStore(cart, undefined, (a, b) => a.version === b.version));
  const request = (owner) =>
    withScope(() => {
      cart.set({ version: 2, owner });
      return read().owner;
    });
  expect(['Ada', 'Bo'].map(request)).toEqual(['Ada', 'Bo']);
});
