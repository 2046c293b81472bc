import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const pathOf = (url, base) => fileURLToPath(new URL(url, base));

/**
 * The Vitest configuration for an adapter's tests: `*.server.test.*` files run in Node against the
 * framework's server build, and the others in jsdom.
 *
 * @param {object} options
 * @param {URL} options.adapter The adapter's package folder.
 * @param {number} options.major The version of the framework that the tests must find.
 * @param {string[]} options.framework Packages taken from the workspace that runs the tests.
 * @param {(side: { ssr: boolean }) => unknown[]} [options.plugins]
 * @param {(string | RegExp)[]} [options.inline] Dependencies that import the framework.
 * @param {Record<string, string>} [options.alias]
 * @param {string[]} [options.exclude]
 */
export function adapterConfig(options) {
  const { adapter, major, framework, plugins, inline = [], alias = {}, exclude = [] } = options;
  const dir = pathOf('src', adapter);
  const serverTests = '**/*.server.test.*';
  const side = (ssr, test) => ({
    plugins: plugins?.({ ssr }),
    resolve: { dedupe: framework, alias, ...(!ssr && { conditions: ['browser', 'development'] }) },
    test: {
      dir,
      testTimeout: 60_000,
      expect: { poll: { timeout: 30_000 } },
      server: { deps: { inline } },
      ...test,
    },
  });

  return defineConfig(
    side(true, {
      provide: { major, serverDriver: pathOf('test/server-driver', adapter) },
      globalSetup: pathOf('render-on-server.js', import.meta.url),
      projects: [
        side(true, { name: 'server', include: [serverTests], exclude }),
        side(false, { name: 'browser', environment: 'jsdom', exclude: [serverTests, ...exclude] }),
      ],
    }),
  );
}
