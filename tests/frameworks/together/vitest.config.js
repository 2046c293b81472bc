import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  plugins: [svelte({ configFile: false })],
  resolve: { conditions: ['browser', 'development'] },
  test: {
    environment: 'jsdom',
    testTimeout: 60_000,
    server: { deps: { inline: [/svelte/, /solid-js/] } },
  },
});
