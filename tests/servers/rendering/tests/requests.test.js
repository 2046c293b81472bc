import * as core from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import { createRequire } from 'node:module';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { page } from '../src/page-stores.js';
import { createStores, expectedTexts } from '../src/stores.js';
import { renderers } from './render.js';

const otherCopy = createRequire(import.meta.url)('@crosstore/core');
const own = createStores(core);
const foreign = createStores(otherCopy);
const { createStore, resource } = core;

const pauses = [() => Promise.resolve(), () => setImmediate(), () => setTimeout(2)];

test('the other copy is another copy', () => {
  expect(otherCopy.createStore).not.toBe(createStore);
});

describe.each(Object.entries(renderers))('%s', (_, render) => {
  const name = createStore('default');
  const pause = resource(name.get, () => setTimeout(1, true));

  test("1,000 interleaved requests see their own data and nobody else's", async () => {
    vi.resetModules();
    let importing;
    let written = 0;

    const request = async (visitor, index) => {
      const late = await (importing ??= import('../src/late-module.js'));
      const sets = [own, page, foreign, late.stores];
      for (const stores of sets) stores.signIn(visitor);
      written++;
      await pauses[index % pauses.length]();
      expect(written, 'all have written before any renders').toBe(1000);
      for (const stores of sets) stores.sent.theme.set(`Theme of ${visitor}`);

      const allOrders = resource(
        () => true,
        () => Promise.all(sets.map((stores) => stores.sent.orders.settled())),
      );
      const shown = sets.flatMap((stores) => stores.shown);
      const expected = sets.flatMap(() => expectedTexts(visitor, `Theme of ${visitor}`));
      expect(await render(shown, allOrders)).toEqual(expected);
    };
    await Promise.all(
      Array.from({ length: 1000 }, (_, index) => withScope(() => request(`v${index}`, index))),
    );

    for (const { shown } of [own, page, foreign, (await importing).stores]) {
      const values = shown.map((store) => store.get());
      expect(values).toEqual(['none', null, 'Hello stranger', [], undefined, { status: 'idle' }]);
    }
  });

  test('two requests render their own write, and a third the default', async () => {
    const request = (value) =>
      withScope(async () => {
        if (value) name.set(value);
        await setImmediate();
        return render([name], pause);
      });
    const pages = await Promise.all([request('first'), request('second'), request()]);
    expect(pages).toEqual([['first'], ['second'], ['default']]);
  });

  test('a quick request does not wait for a slow one', async () => {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    const data = resource(name.get, (who) => (who === 'slow' ? released : true));
    const request = (value) => withScope(() => (name.set(value), render([name], data)));

    const slow = request('slow');
    await setImmediate();
    expect(await request('quick')).toEqual(['quick']);
    release(true);
    expect(await slow).toEqual(['slow']);
  });

  test('without withScope, requests overwrite each other', async () => {
    const unscoped = createStore('default');
    const request = async (value) => {
      unscoped.set(value);
      await setImmediate();
      return render([unscoped], pause);
    };
    expect(await Promise.all([request('first'), request('second')])).toEqual([
      ['second'],
      ['second'],
    ]);
  });
});
