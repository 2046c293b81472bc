import { mutable } from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import { expect, test, vi } from 'vitest';
import { createProfile } from '../test/profile';
import { driver } from '../test/server-driver';

test('each request renders its own value, and starts nothing', async () => {
  const start = vi.fn();
  const store = createProfile({ start });
  const request = (city) =>
    withScope(async () => {
      if (city) mutable(store).address.city = city;
      await new Promise((resolve) => setTimeout(resolve));
      return (await driver.renderDeep(store)).match(/<output[^>]*>(\w+)/)[1];
    });
  expect(await Promise.all(['Oslo', 'Rome', ''].map(request))).toEqual(['Oslo', 'Rome', 'London']);
  expect(start).not.toHaveBeenCalled();
});
