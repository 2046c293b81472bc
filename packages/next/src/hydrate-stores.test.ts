import { createStore } from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import { expect, test } from 'vitest';
import { HydrateStores } from './index';

const stores = { cart: createStore(0) };

test('without the set-up it fails, and names the imports', () => {
  expect(() => HydrateStores({ stores, clientStores: stores })).toThrow(
    "import '@crosstore/next/register'",
  );
});

test.each([stores, undefined])("it refuses clientStores from no 'use client' file", (given) => {
  expect(() => withScope(() => HydrateStores({ stores, clientStores: given! }))).toThrow(
    'export { stores as clientStores }',
  );
});
