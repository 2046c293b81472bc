import type { Options } from 'tsup';

/** What every published package builds: ESM, CJS and declarations for both. */
export const library: Options = {
  entry: ['src/index.ts'],
  format: ['esm', 'cjs'],
  target: 'es2022',
  dts: true,
  clean: true,
};
