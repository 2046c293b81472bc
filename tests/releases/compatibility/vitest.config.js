import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vitest/config';

const common = { testTimeout: 60_000, isolate: false, execArgv: ['--expose-gc'] };

export default defineConfig({
  test: {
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
    ],
  },
});
