import { federation } from '@module-federation/vite';
import { defineConfig } from 'vite';

const { SHARING, APP } = process.env;
const remote = (app) => ({
  type: 'module',
  name: `${app}_app`,
  entry: `/${SHARING}/${app}/remoteEntry.js`,
});
const role =
  APP === 'host'
    ? { remotes: { react_app: remote('react'), vue_app: remote('vue') } }
    : { filename: 'remoteEntry.js', exposes: { './mount': `./apps/${APP}.js` } };

export default defineConfig({
  base: `/${SHARING}/${APP}/`,
  logLevel: 'warn',
  build: {
    outDir: `dist/${SHARING}/${APP}`,
    rolldownOptions: { input: APP === 'host' ? 'index.html' : `apps/${APP}.js` },
  },
  plugins: [
    federation({
      ...role,
      name: `${APP}_app`,
      dts: false,
      shared: SHARING === 'singleton' ? { '@crosstore/core': { singleton: true } } : {},
    }),
  ],
});
