import { hydrateStores } from '@crosstore/core/hydrate';
import type { NuxtApp } from './nuxt-types';
import { PAYLOAD_KEY, type Stores } from './payload';

/** Hydrates the stores from the first page, and from each payload that a navigation loads. */
export function setUp(nuxtApp: NuxtApp, stores: Stores): void {
  // A page with `ssr: false` has none.
  const first = nuxtApp.payload.data[PAYLOAD_KEY];
  if (typeof first === 'string') hydrateStores(stores, first);

  nuxtApp.hook('app:created', () => {
    nuxtApp.$router?.afterEach((_to, _from, failure) => {
      const text = nuxtApp.static.data[PAYLOAD_KEY];
      delete nuxtApp.static.data[PAYLOAD_KEY];
      if (typeof text === 'string' && !failure) hydrateStores(stores, text, { replace: true });
    });
  });
}
