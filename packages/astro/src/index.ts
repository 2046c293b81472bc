import { fileURLToPath } from 'node:url';
import { BEFORE_HYDRATION, FIRST_MIDDLEWARE, LAST_MIDDLEWARE, storesPlugin } from './vite-plugin';

export interface CrosstoreOptions {
  /** The module whose exported stores go to the browser, as a path from the project's root. */
  stores: string;
}

// Astro's own types would need Astro to build this package. These are the parts that it uses.
interface Setup {
  config: { root: URL };
  addMiddleware(middleware: { order: 'pre' | 'post'; entrypoint: string }): void;
  injectScript(stage: 'before-hydration', content: string): void;
  updateConfig(config: object): unknown;
}

interface Integration {
  name: string;
  hooks: {
    'astro:config:setup'(setup: Setup): void;
    'astro:build:ssr'(build: { middlewareEntryPoint: URL | undefined }): void;
  };
}

/**
 * The Astro integration. Each request and each prerendered page gets a scope of its own, and the
 * stores that it wrote are hydrated before any island starts.
 *
 * @example
 * export default defineConfig({ integrations: [crosstore({ stores: './src/stores' })] });
 */
export default function crosstore(options: CrosstoreOptions): Integration {
  if (typeof options?.stores !== 'string' || !options.stores) {
    throw new TypeError(
      "Crosstore: the integration needs the module that exports your stores. Write crosstore({ stores: './src/stores' }).",
    );
  }
  return {
    name: 'crosstore',
    hooks: {
      'astro:config:setup'({ config, addMiddleware, injectScript, updateConfig }) {
        addMiddleware({ order: 'pre', entrypoint: FIRST_MIDDLEWARE });
        addMiddleware({ order: 'post', entrypoint: LAST_MIDDLEWARE });
        // Islands wait for this script, and for no other.
        injectScript('before-hydration', BEFORE_HYDRATION);
        updateConfig({
          vite: {
            plugins: [storesPlugin(fileURLToPath(config.root), options.stores)],
            // Vite's scan does not reach our files, and would reload the page on meeting this.
            optimizeDeps: { include: ['@crosstore/core/hydrate'] },
          },
        });
      },
      // Astro passes this only to an adapter that runs middleware apart from the pages.
      'astro:build:ssr'({ middlewareEntryPoint }) {
        if (!middlewareEntryPoint) return;
        throw new Error(
          "Crosstore: with edge middleware, pages render outside their request's scope, and visitors would share stores. Turn it off in your adapter's options.",
        );
      },
    },
  };
}
