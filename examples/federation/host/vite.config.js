import { federation } from '@module-federation/vite';

const remote = (name) => ({ type: 'module', name, entry: `/${name}/remoteEntry.js` });

export default {
  build: { outDir: '../dist', emptyOutDir: true },
  plugins: [
    federation({
      name: 'host',
      remotes: { catalogue: remote('catalogue'), cart: remote('cart') },
      // Optional, and larger than a tree-shaken copy. The catalogue shares it; the cart has its own.
      shared: { '@crosstore/core': { singleton: true } },
      // The default waits for every remote's entry before any app starts.
      shareStrategy: 'loaded-first',
      dts: false,
    }),
  ],
};
