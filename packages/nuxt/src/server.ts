import { dehydrateStores } from '@crosstore/core/server';
import { warnOfLateWrites } from './late-writes';
import type { NuxtApp } from './nuxt-types';
import { PAYLOAD_KEY, type Stores } from './payload';

/** Puts the stores that the request wrote in Nuxt's payload. */
export function setUp(nuxtApp: NuxtApp, stores: Stores, isDev: boolean): void {
  if (isDev) warnOfLateWrites(nuxtApp, stores);
  nuxtApp.hook('app:rendered', () => {
    nuxtApp.payload.data[PAYLOAD_KEY] = dehydrateStores(stores, { changedOnly: true });
  });
}
