// @vitest-environment jsdom
// Hot reload runs in tests/hosts/loaders.
import { resetShared } from '@crosstore/core/testing';
import { beforeEach, expect, test, vi } from 'vitest';

const load = (name) => import(`./snippets/micro-frontends/${name}.ts`);

beforeEach(() => {
  vi.resetModules();
  resetShared();
  // An earlier test's model stays on its own storage.
  const texts = new Map();
  vi.stubGlobal('localStorage', {
    getItem: (key) => texts.get(key),
    setItem: (key, text) => texts.set(key, text),
    removeItem: (key) => texts.delete(key),
  });
});

test('when the owner deploys first, both versions show one cart', async () => {
  const { cartV2 } = await load('model-v2');
  const { cart } = await load('contracts');
  await cart.actions.add('tea');
  await cartV2.actions.add('tea');
  expect(cart.get()).toEqual([{ id: 'tea', quantity: 2 }]);
  expect(cartV2.get()).toEqual({ tea: 2 });
});

test('a tracked call is pending until the Zustand owner has arrived', async () => {
  const { add } = await import('./snippets/micro-frontends/add-button.tsx');
  const call = add('tea');
  expect(add.pending.get()).toBe(true);
  const { useCart } = await load('zustand-owner');
  await call;
  expect(add.pending.get()).toBe(false);
  await add('tea');
  expect(useCart.getState().lines).toEqual([{ id: 'tea', quantity: 2 }]);
  expect((await load('contracts')).cart.get()).toEqual(useCart.getState().lines);
});
