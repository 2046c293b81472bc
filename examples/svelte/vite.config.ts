import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [svelte()],
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4176) },
});
