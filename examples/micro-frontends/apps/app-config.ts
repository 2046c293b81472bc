import { defineConfig, type PluginOption } from 'vite';

/**
 * Builds one app into dist/shop/apps/<name>/index.js and index.css. Nothing is external, so the bundle
 * holds its own framework and its own copy of Crosstore, as it would coming from another team.
 */
export function appConfig(name: string, entry: string, framework?: PluginOption) {
  return defineConfig(({ mode }) => ({
    plugins: [framework],
    // Library mode leaves this to a later bundler, and here there is none.
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    build: {
      lib: { entry, formats: ['es'], fileName: 'index', cssFileName: 'index' },
      outDir: `../../dist/shop/apps/${name}`,
      emptyOutDir: true,
      sourcemap: true,
      rolldownOptions: { output: { minify: true } },
    },
  }));
}
