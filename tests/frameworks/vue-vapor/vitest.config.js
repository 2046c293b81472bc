import { adapterConfig } from '@crosstore/adapter-suite/config';
import vue from '@vitejs/plugin-vue';
import { fileURLToPath } from 'node:url';
import * as compiler from 'vue/compiler-sfc';

// The Vue package's own test components are compiled as Vapor here.
const asVapor = {
  name: 'as-vapor',
  enforce: 'pre',
  transform: (code, id) =>
    id.endsWith('.vue') ? code.replace('<script setup>', '<script setup vapor>') : undefined,
};

// The builds for Node lack Vapor, and so the browser's tests get a bundle.
const browserBuild = {
  name: 'vue-for-browsers',
  enforce: 'pre',
  resolveId: (id) =>
    id === 'vue'
      ? fileURLToPath(import.meta.resolve('vue/dist/vue.runtime-with-vapor.esm-browser.js'))
      : undefined,
};

export default adapterConfig({
  adapter: new URL('.', import.meta.url),
  major: 3,
  framework: ['vue'],
  // The installed Pinia imports the other version of Vue.
  exclude: ['**/*.pinia.*'],
  plugins: ({ ssr }) => [asVapor, !ssr && browserBuild, vue({ compiler })],
});
