import { join } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vitest/config';
import { releases } from '../../../packages/core/test/copies.ts';
import { testsMatching } from '../../../packages/core/test/find-tests.ts';

const core = join(import.meta.dirname, '../../../packages/core/src');
const common = { testTimeout: 60_000, isolate: false, execArgv: ['--expose-gc'] };

/** Core's own tests of separate copies, with a release for the other copy. */
const coreTests = (release, first) => ({
  test: {
    ...common,
    name: `core beside ${release}, ${first} first`,
    dir: core,
    include: testsMatching(/\bloadCopy\b/),
    env: { CROSSTORE_RELEASE: release },
    setupFiles: first === release ? ['src/load-release-first.ts'] : [],
    server: { deps: { inline: ['reactive-framework-test-suite'] } },
  },
});

export default defineConfig({
  test: {
    // Vitest has one pattern for all projects. It leaves out the rest of core's files.
    testNamePattern: /\bcop(y|ies)\b/,
    projects: [
      { test: { ...common, name: 'pairs', include: ['src/*.test.ts'] } },
      {
        plugins: [svelte({ configFile: false })],
        resolve: { conditions: ['browser', 'development'] },
        test: {
          ...common,
          name: 'adapters',
          include: ['src/adapters/*.test.ts'],
          environment: 'jsdom',
          server: { deps: { inline: [/svelte/, /solid-js/] } },
        },
      },
      ...releases.flatMap((release) => [coreTests(release, release), coreTests(release, 'today')]),
    ],
  },
});
