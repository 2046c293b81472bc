import { adapterConfig } from '@crosstore/adapter-suite/config';
import { svelte } from '@sveltejs/vite-plugin-svelte';

export default adapterConfig({
  adapter: new URL('.', import.meta.url),
  major: 5,
  framework: ['svelte'],
  plugins: () => [
    svelte({ configFile: false, compilerOptions: { experimental: { async: true } } }),
  ],
  inline: [/svelte/],
});
