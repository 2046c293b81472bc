// Each script has a copy of the library to itself, and `old.js` has that of release 358a7d8.
import { buildSync } from 'esbuild';

const common = { bundle: true, minify: true, format: 'esm', outdir: 'dist', logLevel: 'error' };
buildSync({
  ...common,
  entryPoints: {
    index: 'site/index.html',
    inspector: 'site/inspector.js',
    alpha: 'site/app.js',
    beta: 'site/app.js',
  },
  loader: { '.html': 'copy' },
});
buildSync({
  ...common,
  entryPoints: { old: 'site/app.js' },
  alias: { '@crosstore/core': '../../releases/compatibility/frozen/358a7d8/core.fixture.js' },
});
