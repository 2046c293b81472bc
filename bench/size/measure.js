import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { base } from './budgets.js';

const peers = ['react', 'vue', 'svelte', 'solid-js', 'yjs'];

/** The minified bundle of an app that is just `code`. Peers are left out; dependencies count. */
export async function bundle(code, options) {
  const { outputFiles } = await build({
    stdin: { contents: code, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    external: [...peers, 'node:*'],
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
    logLevel: 'silent',
    ...options,
  });
  return outputFiles[0].text;
}

export async function sizeOf(code) {
  return gzipSync(await bundle(code), { level: 9 }).length;
}

/** The figure that a budget limits. */
export async function measure({ code, isAdded, to = base }) {
  return isAdded ? (await sizeOf(to + code)) - (await sizeOf(to)) : sizeOf(code);
}
