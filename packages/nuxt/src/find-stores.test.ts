// What a real Nuxt does with the module is tested in tests/servers/nuxt.
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { findStores } from './find-stores';

const rootDir = fileURLToPath(new URL('..', import.meta.url));
const options = { rootDir, alias: { '~': `${rootDir}src` }, extensions: ['.js', '.ts'] };

test.each(['~/index', './src', 'src/index.ts', `${rootDir}src/index`])('finds %s', (path) => {
  expect(findStores(path, options)).toMatch(/nuxt\/src\/index\.ts$/);
});

test.each(['~/typo', { cart: 1 }])('refuses %j', (path) => {
  expect(() => findStores(path, options)).toThrow('Set crosstore: { stores } in nuxt.config');
});
