import { computed, contract, createStore, provide } from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import { describe, expect, inject, test } from 'vitest';
import type { ServerDriver } from './driver';
import { watchProblems } from './problems';
import { countedStore, foreignStore } from './stores';
import { asContract } from './through-contracts';

/** Declares the tests that every adapter must pass on a server. */
export function describeServerAdapter(name: string, driver: ServerDriver) {
  const render = async (store, selector?) => driver.render({ store, selector, show: String });

  describe(name, () => {
    const problems = watchProblems();

    test(`runs on version ${inject('major')} of its framework, with no DOM`, () => {
      expect(driver.major).toBe(inject('major'));
      expect(globalThis.document).toBeUndefined();
    });

    test('renders the current value', async () => {
      const store = createStore({ theme: 'light' });
      const loud = computed(() => store.get().theme.toUpperCase());
      expect(await render(store, (state) => state.theme)).toContain('>light<');
      store.set({ theme: 'dark' });
      expect(await render(store, (state) => state.theme)).toContain('>dark<');
      expect(await render(loud)).toContain('>DARK<');
    });

    test('1,000 renders start nothing and leave no subscriber', async () => {
      const { store, counts } = countedStore(1);
      let runs = 0;
      const doubled = computed(() => (runs++, store.get() * 2));
      for (let round = 0; round < 1000; round++) await render(round % 2 ? store : doubled);
      store.set(2);
      expect({ ...counts, runs }).toEqual({ starts: 0, stops: 0, runs: 1 });
    });

    test("renders a contract's fallback, then each request's value of the owner", async () => {
      const user = contract<string, { rename(name: string): void }>('suite/user@1', {
        fallback: 'nobody',
      });
      expect(await render(user)).toContain('>nobody<');
      const store = createStore('guest');
      provide(user, { owner: 'account', store, actions: { rename: store.set } });
      const request = (name: string) =>
        withScope(async () => (await user.actions.rename(name), render(user)));
      expect(await Promise.all([request('Ada'), request('Grace'), render(user)])).toEqual(
        ['Ada', 'Grace', 'guest'].map((name) => expect.stringContaining(`>${name}<`)),
      );
    });

    test("rendering a contract does not start its owner's store", async () => {
      const { store, counts } = countedStore(1);
      expect(await render(asContract(store))).toContain('>1<');
      expect(counts).toEqual({ starts: 0, stops: 0 });
    });

    test("reads another library's store and lets go of it", async () => {
      const store = foreignStore('first');
      expect(await render(store)).toContain('>first<');
      store.set('second');
      expect(await render(store)).toContain('>second<');
      expect(store.subscribers.size).toBe(0);
    });

    test('a selector that throws fails the render', async () => {
      await expect(render(createStore(null), (user) => user.name)).rejects.toThrow(/name/);
      // Vue logs it too.
      problems.length = 0;
    });
  });
}
