// Each script has a copy of the library to itself.
import { buildSync } from 'esbuild';

buildSync({
  bundle: true,
  minify: true,
  format: 'esm',
  outdir: 'dist',
  logLevel: 'error',
  entryPoints: {
    index: 'site/index.html',
    inspector: 'site/inspector.js',
    alpha: 'site/app.js',
    beta: 'site/app.js',
    gamma: 'site/app.js',
  },
  loader: { '.html': 'copy' },
});
