import type { Options } from 'tsup';
import entries from './entries.json';

/** What every published package builds: its entries as ESM and CJS, with declarations for both. */
export function library(id: keyof typeof entries): Options {
  const files = Object.entries(entries[id]).map(([subpath, source]) => [
    subpath.slice(2) || 'index',
    source,
  ]);
  return {
    entry: Object.fromEntries(files),
    format: ['esm', 'cjs'],
    target: 'es2022',
    dts: true,
    clean: true,
    // Deno and workerd find AsyncLocalStorage only under its `node:` name.
    removeNodeProtocol: false,
  };
}
