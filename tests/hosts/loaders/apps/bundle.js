import { buildSync } from 'esbuild';

/** A production build of its own, and so with its own copy of Crosstore. */
export function bundle(options) {
  buildSync({
    bundle: true,
    minify: true,
    format: 'esm',
    logLevel: 'error',
    define: {
      'process.env.NODE_ENV': '"production"',
      __VUE_OPTIONS_API__: 'false',
      __VUE_PROD_DEVTOOLS__: 'false',
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
    },
    ...options,
  });
}
