import { defineConfig } from 'vite';

export default defineConfig({
  appType: 'mpa',
  build: { outDir: '../dist', emptyOutDir: true },
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4173) },
});
