import * as core from '@crosstore/core';
import { currentScope } from '@crosstore/core/adapter';
import { withScope } from '@crosstore/core/server';
import { AsyncResource } from 'node:async_hooks';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createStores } from '../src/stores.js';
import { renderers } from './render.js';

const stores = createStores(core);

/** Collects garbage until none of `references` is left, or it is plain that some will stay. */
async function countSurvivors(references) {
  let survivors = references.length;
  for (let attempt = 0; survivors && attempt < 10; attempt++) {
    // A WeakRef holds its target until the end of the task that made or read it.
    await setTimeout();
    globalThis.gc();
    survivors = references.filter((reference) => reference.deref()).length;
  }
  return survivors;
}

test.each([
  'React, to a Node stream with Suspense',
  'Vue, to a string with async setup',
  'Svelte, with the adapter',
  'Solid, to a string with Suspense',
])(
  '%s: finished requests leave no subscriber, and their scopes are collected',
  async (renderer) => {
    let subscribed = 0;
    const watched = core.createStore('', { start: () => (subscribed++, () => subscribed--) });
    // Waiting for it subscribes to `watched`, so each request has a subscriber to leave behind.
    const awaited = core.resource(watched.get, () => stores.sent.orders.settled());

    const request = async (visitor) => {
      stores.signIn(visitor);
      const rendering = renderers[renderer]([watched, ...stores.shown], awaited);
      if (!(await rendering).includes(visitor)) throw new Error(`${visitor} was not rendered`);
      return [new WeakRef(currentScope()), new WeakRef(stores.sent.profile.get())];
    };
    const serve = async (length) => {
      const requests = Array.from({ length }, (_, index) => withScope(() => request(`v${index}`)));
      return (await Promise.all(requests)).flat();
    };

    // A framework may keep something of its first render and of its latest, so those are not counted.
    await serve(1);
    const references = await serve(500);
    await serve(1);
    expect(await countSurvivors(references)).toBe(0);
    expect(subscribed).toBe(0);
  },
);

test('a scope that a forgotten listener holds would be caught', async () => {
  const listeners = [];
  const reference = withScope(() => {
    listeners.push(AsyncResource.bind(() => {}));
    return new WeakRef(currentScope());
  });
  expect(await countSurvivors([reference])).toBe(1);
  listeners.pop();
  expect(await countSurvivors([reference])).toBe(0);
});
