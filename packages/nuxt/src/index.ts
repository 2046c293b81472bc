import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findStores } from './find-stores';
import type { Nuxt } from './nuxt-types';
import { scopeCachedFunctions } from './scope-cached-functions';

export interface CrosstoreOptions {
  /** The module whose exported stores go to the browser. The default is `'~/stores'`. */
  stores?: string;
}

/** Vite would reload the page on first meeting each of these. */
const BROWSER_ENTRIES = [
  '@crosstore/core',
  '@crosstore/core/hydrate',
  '@crosstore/core/persist',
  '@crosstore/vue',
];

/** Vite's scan takes an absolute path for an external module, and fails when the app imports it too. */
const STORES_ALIAS = '#crosstore/stores';

const ownFile = (name: string): string =>
  fileURLToPath(new URL(name, import.meta.url)).replaceAll('\\', '/');

/**
 * The Nuxt module. Each request, prerendered page and cached function gets a scope of its own, and
 * the stores that a page's request wrote are hydrated before the app is.
 *
 * @example
 * export default defineNuxtConfig({ modules: ['@crosstore/nuxt'], crosstore: { stores: '~/stores' } });
 */
function crosstore(inlineOptions: CrosstoreOptions | undefined, nuxt: Nuxt): void {
  const { options } = nuxt;
  options.alias[STORES_ALIAS] = findStores(
    inlineOptions?.stores ?? options.crosstore?.stores ?? '~/stores',
    options,
  );

  for (const mode of ['server', 'client'] as const) {
    const filename = `crosstore.${mode}.mjs`;
    options.build.templates.push({
      filename,
      write: true,
      getContents: () => plugin(mode),
    });
    options.plugins.push({ src: join(options.buildDir, filename), mode });
  }

  nuxt.hook('nitro:config', (nitro) => {
    (nitro.plugins ??= []).push(ownFile('nitro.js'));
    ((nitro.externals ??= {}).inline ??= []).push(ownFile('nitro.js'));
    const rollup = (nitro.rollupConfig ??= {});
    rollup.plugins = [rollup.plugins ?? [], scopeCachedFunctions(ownFile('nitro.js'))].flat();
  });

  const optimizeDeps = (options.vite.optimizeDeps ??= {});
  const installed = BROWSER_ENTRIES.filter((entry) => isInstalled(entry, options.rootDir));
  optimizeDeps.include = [...(optimizeDeps.include ?? []), ...installed];
}

crosstore.getMeta = async (): Promise<{ name: string; configKey: string }> => ({
  name: '@crosstore/nuxt',
  configKey: 'crosstore',
});

export default crosstore;

/** It runs after Nuxt has read its payload (-30), and before the router and the app's plugins (-20). */
function plugin(mode: 'server' | 'client'): string {
  return `import { defineNuxtPlugin } from '#app/nuxt';
import * as stores from '${STORES_ALIAS}';
import { setUp } from ${JSON.stringify(ownFile(`${mode}.js`))};

export default defineNuxtPlugin({
  name: 'crosstore:${mode}',
  order: -25,
  setup: (nuxtApp) => setUp(nuxtApp, stores, import.meta.dev),
});
`;
}

function isInstalled(entry: string, rootDir: string): boolean {
  try {
    return !!createRequire(join(rootDir, 'package.json')).resolve(entry);
  } catch {
    return false;
  }
}
