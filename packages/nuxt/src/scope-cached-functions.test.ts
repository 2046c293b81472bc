import { expect, test } from 'vitest';
import { scopeCachedFunctions } from './scope-cached-functions';

const file = '/app/node_modules/nitropack/dist/runtime/internal/cache.mjs';

test.each([
  ['has moved', 'get(key, () => fn(...args))', '/app/node_modules/nitro/cache.mjs'],
  ['calls in another way', 'get(key, fn, args)', file],
  ['calls in two places', 'get(() => fn(...args), () => fn(...args))', file],
])("the build fails if Nitro's cache %s", (_, code, id) => {
  const plugin = scopeCachedFunctions('/scope.js');
  expect(plugin.transform(code, id)).toBeUndefined();
  expect(() => plugin.buildEnd()).toThrow('this version of Nitro is not supported');
});
