// user.test.ts
import { contract, createStore, provide } from '@crosstore/core';
import { resetShared } from '@crosstore/core/testing';
import { afterEach, expect, test, vi } from 'vitest';

const user = contract<string | null, { signOut(): void }>('account/user@1', { fallback: null });

afterEach(resetShared);

test('signs out through the owner', async () => {
  const signOut = vi.fn();
  provide(user, { owner: 'test', store: createStore('Ada'), actions: { signOut } });
  expect(user.get()).toBe('Ada');
  await user.actions.signOut();
  expect(signOut).toHaveBeenCalled();
});

test('has nobody without an owner', () => {
  expect(user.get()).toBe(null);
});
