import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, test } from 'vitest';
import { checkStorages } from './check-storages';

const [work, unit, other] = [1, 2, 3].map(() => new AsyncLocalStorage<any>());

function headers(): Promise<unknown> {
  if (!work.getStore()?.route && !unit.getStore()?.type) throw new Error('Not in a request');
  return Promise.resolve();
}

test('accepts the storages that the public function reads, whether it throws or rejects', () => {
  expect(() => checkStorages([work, unit], headers)).not.toThrow();
  expect(() => checkStorages([work, unit], async () => headers())).not.toThrow();
});

test.each([
  ['that Next.js does not use', other],
  ['that is no longer exported', undefined],
])('refuses a storage %s', (_, storage) => {
  expect(() => checkStorages([work, storage!], headers)).toThrow(/visitors would share stores/);
});
