import * as core from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createStores } from '../src/stores.js';
import { renderers } from './render.js';

const stores = createStores(core);

async function heapSize() {
  await setTimeout(10);
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

test.each([
  'React, to a Node stream with Suspense',
  'Vue, to a string with async setup',
  'Svelte, with the adapter',
  'Solid, to a string with Suspense',
])('%s: 10,000 requests leave no subscriber, and the heap flat', async (renderer) => {
  let subscribed = 0;
  const watched = core.createStore('', { start: () => (subscribed++, () => subscribed--) });
  // Waiting for it subscribes to `watched`, so each request has a subscriber to leave behind.
  const awaited = core.resource(watched.get, () => stores.sent.orders.settled());

  const request = async (visitor) => {
    stores.signIn(visitor);
    const rendering = renderers[renderer]([watched, ...stores.shown], awaited);
    if (!(await rendering).includes(visitor)) throw new Error(`${visitor} was not rendered`);
  };
  const serve = async (count) => {
    for (let done = 0; done < count; done += 100) {
      await Promise.all(
        Array.from({ length: 100 }, (_, index) => withScope(() => request(`v${done + index}`))),
      );
      await setTimeout();
    }
  };

  await serve(2000);
  const warm = await heapSize();
  await serve(8000);
  expect(subscribed).toBe(0);
  // A scope that stayed would hold several kilobytes.
  expect(((await heapSize()) - warm) / 8000, 'bytes kept per request').toBeLessThan(128);
});
