import { defineConfig } from 'vite';

export default defineConfig({
  appType: 'mpa',
  build: { outDir: '../dist/widget', emptyOutDir: true, sourcemap: true },
});
