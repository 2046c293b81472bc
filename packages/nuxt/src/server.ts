import { AsyncLocalStorage } from 'node:async_hooks';
import { onStoreUse } from '@crosstore/core/adapter';
import { dehydrateStores, withScope } from '@crosstore/core/server';
import type { Component, ComponentInternalInstance } from 'vue';
import { ssrRenderComponent } from 'vue/server-renderer';
import { warnOfLateWrites } from './late-writes';
import type { NuxtApp } from './nuxt-types';
import { PAYLOAD_KEY, type Stores } from './payload';
import { refuseWritesToCopies } from './server-copies';

const warnedInputs = new Set<string>();

/** Puts the stores that the request wrote in Nuxt's payload. */
export function setUp(
  nuxtApp: NuxtApp,
  stores: Stores,
  { isDev, isPrerendering }: { isDev: boolean; isPrerendering: boolean },
): void {
  refuseWritesToCopies(stores);
  const sharedPage = nuxtApp.ssrContext?.event.context.crosstore;
  if (isDev && !sharedPage) warnOfLateWrites(nuxtApp, stores);

  let defaults: string | undefined;
  const dehydrate = (): string => dehydrateStores(stores, { changedOnly: true, defaults });
  let inPageScope = (job: () => string): string => job();
  nuxtApp.hook('app:rendered', () => {
    nuxtApp.payload.data[PAYLOAD_KEY] = inPageScope(dehydrate);
  });
  if (!sharedPage && !isPrerendering) return;

  let pluginsUsedStores = false;
  onStoreUse(() => (pluginsUsedStores = true));
  aroundComponents(nuxtApp, (render) => {
    const input = sharedPage?.visitorInput;
    if (!input || !pluginsUsedStores) {
      defaults = dehydrate();
      return render();
    }
    warnOfDroppedWrites(input);
    withScope(() => {
      inPageScope = AsyncLocalStorage.snapshot();
      render();
    });
  });
}

/** `around` is called after the plugins and route middleware. Every component runs within `render`. */
function aroundComponents({ vueApp }: NuxtApp, around: (render: () => void) => void): void {
  const root = vueApp._component;
  vueApp._component = {
    ssrRender: (_: unknown, push: (html: unknown) => void, self: ComponentInternalInstance) =>
      around(() => push(ssrRenderComponent(root, null, null, self))),
  } as Component;
}

function warnOfDroppedWrites(input: string): void {
  if (warnedInputs.has(input)) return;
  warnedInputs.add(input);
  console.warn(
    `Crosstore: the plugins or route middleware of a cached page had ${input}, which may be one visitor's, so what they wrote to stores is left out of it. Load what all visitors see in app.vue or the page.`,
  );
}
