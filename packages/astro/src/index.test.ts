// What a real Astro does with the integration is tested in tests/servers/astro.
import { expect, test } from 'vitest';
import crosstore from './index';
import { storesPlugin } from './vite-plugin';

test.each([undefined, {}, { stores: '' }, { stores: { cart: 1 } }])('refuses %j', (options) => {
  expect(() => crosstore(options)).toThrow("Write crosstore({ stores: './src/stores' })");
});

test('names a stores module that is missing', async () => {
  const { resolveId } = storesPlugin('/app', './src/typo');
  await expect(
    resolveId.call({ resolve: async () => null }, 'virtual:crosstore/stores'),
  ).rejects.toThrow('there is no module "./src/typo" in /app');
});
