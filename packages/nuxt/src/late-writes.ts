import { shallowEqual, type Readable } from '@crosstore/core';
import { getCurrentInstance, getCurrentScope } from 'vue';
import type { NuxtApp } from './nuxt-types';
import type { Stores } from './payload';

/**
 * A page hydrates against the stores' last values, so a component that was rendered before a write
 * mismatches. Vue's own warning names neither the store nor the cause.
 */
export function warnOfLateWrites(nuxtApp: NuxtApp, stores: Stores): void {
  const shown: { store: Readable<unknown>; component: string; hasChanged(): boolean }[] = [];

  // The Vue adapter calls this for each read. `select` gives the part that the component asked for.
  const onRead = (store: Readable<unknown>, select = () => store.get()): void => {
    const instance = getCurrentInstance();
    // A read in `setup`, which has an effect scope, shows nothing yet.
    if (!instance || getCurrentScope() || !store.get) return;
    const [value, selection] = [store.get(), select()];
    shown.push({
      store,
      component: instance.type.name ?? instance.type.__name ?? 'Anonymous',
      hasChanged: () => !Object.is(value, store.get()) && !shallowEqual(selection, select()),
    });
  };
  nuxtApp.vueApp.provide(Symbol.for('crosstore.onServerRead'), onRead);

  nuxtApp.hook('app:rendered', () => {
    const warnings = shown
      .filter(({ hasChanged }) => hasChanged())
      .map(({ store, component }) => {
        const name = Object.keys(stores).find((key) => stores[key] === store);
        return `Crosstore: ${name ? `store "${name}"` : 'a store'} changed after <${component}> had rendered it, so the page will not hydrate cleanly. Write it before the render: in route middleware, a plugin or server middleware.`;
      });
    for (const warning of new Set(warnings)) console.warn(warning);
  });
}
