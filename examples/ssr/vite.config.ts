import { svelte } from '@sveltejs/vite-plugin-svelte';
import react from '@vitejs/plugin-react';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';
import solid from 'vite-plugin-solid';

export default defineConfig({
  logLevel: 'warn',
  plugins: [
    react({ include: /\/islands\/react\// }),
    vue(),
    svelte({ configFile: 'src/islands/svelte/svelte.config.js' }),
    solid({ include: /\/islands\/solid\//, ssr: true }),
  ],
  environments: {
    client: {
      build: { outDir: 'dist/client', rolldownOptions: { input: ['index.html', 'sign-in.html'] } },
    },
    ssr: { build: { outDir: 'dist/server', rolldownOptions: { input: 'src/server/main.ts' } } },
  },
});
