import { federation } from '@module-federation/vite';
import vue from '@vitejs/plugin-vue';

export default {
  base: '/cart/',
  build: { outDir: '../dist/cart', emptyOutDir: true },
  plugins: [
    vue(),
    federation({
      name: 'cart',
      filename: 'remoteEntry.js',
      exposes: { './app': `${import.meta.dirname}/app.ts` },
      shared: {},
      dts: false,
    }),
  ],
};
