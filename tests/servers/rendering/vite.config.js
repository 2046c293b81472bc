import { svelte } from '@sveltejs/vite-plugin-svelte';
import react from '@vitejs/plugin-react';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';
import solid from 'vite-plugin-solid';

// Only development builds warn of a mismatch.
process.env.NODE_ENV = 'development';

/** Each is built alone, and so has its own copy of the library. */
const apps = {
  react: 'src/react/client.jsx',
  vue: 'src/vue/client.js',
  svelte: 'src/svelte/client.js',
  solid: 'src/solid/client.jsx',
  other: 'src/other-app.js',
};

const browserBuild = (name, input) => ({
  consumer: 'client',
  build: {
    outDir: `dist/${name}`,
    minify: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: Infinity,
    rolldownOptions: {
      input,
      preserveEntrySignatures: 'strict',
      output: { entryFileNames: 'app.js' },
    },
  },
});

export default defineConfig({
  logLevel: 'warn',
  oxc: { jsx: { development: false } },
  plugins: [
    react({ include: /\/src\/react\// }),
    vue(),
    svelte({ configFile: false }),
    solid({ include: /\/src\/solid\//, ssr: true, dev: true, hot: false }),
  ],
  environments: {
    ssr: { build: { outDir: 'dist/server', rolldownOptions: { input: 'src/renderers.js' } } },
    ...Object.fromEntries(
      Object.entries(apps).map(([name, input]) => [name, browserBuild(name, input)]),
    ),
  },
  builder: {
    async buildApp(builder) {
      for (const name of ['ssr', ...Object.keys(apps)]) {
        await builder.build(builder.environments[name]);
      }
    },
  },
});
