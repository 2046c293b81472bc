// @vitest-environment jsdom
// Hot reload runs in tests/hosts/hot-reload.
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
  await load('model-v2');
  const [{ cart }, { cartV2 }] = [await load('contracts'), await load('contracts-v2')];
  await cart.actions.add('tea');
  await cartV2.actions.add('tea');
  expect(cart.get()).toEqual([{ id: 'tea', quantity: 2 }]);
  expect(cartV2.get()).toEqual({ tea: 2 });
});

test('when a consumer deploys first, it works before and after the new owner', async () => {
  const { add, quantities } = await load('consumer');
  await load('model');
  await add('tea');
  expect(quantities.get()).toEqual({ tea: 1 });
  await load('model-v2');
  await add('jam');
  expect(quantities.get()).toEqual({ tea: 1, jam: 1 });
});
