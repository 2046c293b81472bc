import { adapterConfig } from '@crosstore/adapter-suite/config';
import solid from 'vite-plugin-solid';

export default adapterConfig({
  adapter: new URL('.', import.meta.url),
  major: 1,
  framework: ['solid-js'],
  // `ssr` makes both sides hydratable.
  plugins: () => [solid({ ssr: true, hot: false })],
  inline: [/solid-js/, '@solidjs/testing-library'],
  // tests/frameworks/solid-2 runs it.
  exclude: ['**/solid-2.test.*'],
});
