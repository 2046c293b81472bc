import { adapterConfig } from '@crosstore/adapter-suite/config';
import { transform } from '@solidjs/compiler';
import { fileURLToPath } from 'node:url';

// Solid 2's own Vite plugin needs Node 22.
const solid = (ssr) => ({
  name: 'solid-2',
  enforce: 'pre',
  transform(code, filename) {
    if (!filename.endsWith('.tsx')) return;
    const generate = ssr ? 'ssr' : 'dom';
    return transform(code, { filename, generate, hydratable: true, moduleName: '@solidjs/web' })
      .code;
  },
});

export default adapterConfig({
  adapter: new URL('../../../packages/solid/', import.meta.url),
  major: 2,
  framework: ['solid-js', '@solidjs/web'],
  plugins: ({ ssr }) => [solid(ssr)],
  alias: {
    'solid-js/web': '@solidjs/web',
    '@solidjs/testing-library': fileURLToPath(new URL('render.js', import.meta.url)),
  },
  inline: [/solid-js/, /@solidjs/],
});
