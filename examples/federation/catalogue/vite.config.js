import { federation } from '@module-federation/vite';
import react from '@vitejs/plugin-react';

export default {
  base: '/catalogue/',
  build: { outDir: '../dist/catalogue', emptyOutDir: true },
  plugins: [
    react(),
    federation({
      name: 'catalogue',
      filename: 'remoteEntry.js',
      exposes: { './app': `${import.meta.dirname}/app.tsx` },
      shared: { '@crosstore/core': { singleton: true } },
      shareStrategy: 'loaded-first',
      dts: false,
    }),
  ],
};
