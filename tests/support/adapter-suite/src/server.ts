import { computed, createStore } from '@crosstore/core';
import { describe, expect, inject, test } from 'vitest';
import type { ServerDriver } from './driver';
import { watchProblems } from './problems';
import { countedStore, foreignStore } from './stores';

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
