import { adapterConfig } from '@crosstore/adapter-suite/config';
import { svelte } from '@sveltejs/vite-plugin-svelte';

// The components that Svelte 4 runs too have to be in its syntax.
const warningFilter = ({ code }) => code !== 'legacy_mode_deprecated';

export default adapterConfig({
  adapter: new URL('.', import.meta.url),
  major: 5,
  framework: ['svelte'],
  plugins: () => [svelte({ configFile: false, compilerOptions: { warningFilter } })],
  inline: [/svelte/],
});
