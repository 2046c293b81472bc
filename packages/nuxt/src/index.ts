import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findStores } from './find-stores';
import { listServerCopies } from './list-server-copies';
import type { Nuxt } from './nuxt-types';
import { requireAsyncHooks } from './require-async-hooks';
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
  const storesFile = findStores(
    inlineOptions?.stores ?? options.crosstore?.stores ?? '~/stores',
    options,
  );
  options.alias[STORES_ALIAS] = storesFile;

  const addFile = (filename: string, code: string): string => {
    options.build.templates.push({ filename, write: true, getContents: () => code });
    return `${options.buildDir}/${filename}`;
  };
  for (const mode of ['server', 'client'] as const) {
    options.plugins.push({ src: addFile(`crosstore.${mode}.mjs`, plugin(mode)), mode });
  }

  const nitroFile = ownFile('nitro.js');
  const nitroPluginFile = addFile('crosstore.nitro.mjs', nitroPlugin(nitroFile));
  nuxt.hook('nitro:config', (nitro) => {
    (nitro.plugins ??= []).push(nitroPluginFile);
    ((nitro.externals ??= {}).inline ??= []).push(nitroPluginFile, ownFile('.'));
    const rollup = (nitro.rollupConfig ??= {});
    rollup.plugins = [
      rollup.plugins ?? [],
      requireAsyncHooks(nitroFile),
      scopeCachedFunctions(nitroFile),
      listServerCopies(storesFile, [options.serverDir, options.buildDir]),
    ].flat();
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
  setup: (nuxtApp) =>
    setUp(nuxtApp, stores, { isDev: import.meta.dev, isPrerendering: import.meta.prerender }),
});
`;
}

function nitroPlugin(nitroFile: string): string {
  return `import { getRouteRules } from 'nitropack/runtime';
import { scopeRequests } from ${JSON.stringify(nitroFile)};

export default (nitroApp) => scopeRequests(nitroApp, getRouteRules);
`;
}

function isInstalled(entry: string, rootDir: string): boolean {
  try {
    return !!createRequire(join(rootDir, 'package.json')).resolve(entry);
  } catch {
    return false;
  }
}
