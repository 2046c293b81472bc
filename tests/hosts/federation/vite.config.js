import { federation } from '@module-federation/vite';
import { defineConfig } from 'vite';

const { SHARING, APP } = process.env;
const remote = (app) => ({
  type: 'module',
  name: `${app}_app`,
  entry: `/${SHARING}/${app}/remoteEntry.js`,
});
const exposing = (name) => ({
  filename: 'remoteEntry.js',
  exposes: { [name]: `./apps/${APP}.js` },
});
const consumer = { ...exposing('./mount'), remotes: { cart_app: remote('cart') } };
const roles = {
  host: { remotes: { react_app: remote('react'), vue_app: remote('vue') } },
  cart: exposing('./model'),
  react: consumer,
  vue: consumer,
};

export default defineConfig({
  base: `/${SHARING}/${APP}/`,
  logLevel: 'warn',
  build: {
    outDir: `dist/${SHARING}/${APP}`,
    rolldownOptions: { input: APP === 'host' ? 'index.html' : `apps/${APP}.js` },
  },
  plugins: [
    federation({
      ...roles[APP],
      name: `${APP}_app`,
      dts: false,
      // The default fetches every remote's entry before any app starts.
      shareStrategy: 'loaded-first',
      shared: SHARING === 'singleton' ? { '@crosstore/core': { singleton: true } } : {},
    }),
  ],
});
