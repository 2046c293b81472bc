import { adapterConfig } from '@crosstore/adapter-suite/config';
import { compile } from 'svelte/compiler';

// The last Vite plugin for Svelte 4 needs Vite 5.
const svelte = (ssr) => ({
  name: 'svelte-4',
  transform(code, filename) {
    if (!filename.endsWith('.svelte')) return;
    return compile(code, { filename, generate: ssr ? 'ssr' : 'dom', hydratable: true }).js;
  },
});

export default adapterConfig({
  adapter: new URL('../../../packages/svelte/', import.meta.url),
  major: 4,
  framework: ['svelte'],
  plugins: ({ ssr }) => [svelte(ssr)],
  inline: [/svelte/],
  exclude: ['**/runes.test.*'],
});
