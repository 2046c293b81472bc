// Bundles the site, and the code blocks of two guides, so that the tests run what a reader copies.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const guide = (name) => readFileSync(`../../../docs/${name}.md`, 'utf8');
mkdirSync('dist/recipes', { recursive: true });
for (const [, code, name] of guide('networks').matchAll(/^```ts\n(\/\/ (\S+)\n[^]*?)^```$/gm)) {
  writeFileSync(`dist/recipes/${name}`, code);
}

const common = { bundle: true, format: 'esm', outdir: 'dist', logLevel: 'error' };
buildSync({
  ...common,
  entryPoints: ['index.html', 'page.js', 'worker.js', 'poll.html', 'poll.js'].map(
    (file) => `remote/site/${file}`,
  ),
  loader: { '.html': 'copy' },
  alias: { recipes: './dist/recipes' },
});
buildSync({
  ...common,
  entryPoints: ['socket-server', 'mqtt-server', 'snapshot'].map(
    (name) => `dist/recipes/${name}.ts`,
  ),
  platform: 'node',
  packages: 'external',
});

const [, contents] = guide('webrtc').match(/^```ts\n([^]*?)^```$/m);
buildSync({
  stdin: { contents, loader: 'ts', resolveDir: '.' },
  bundle: true,
  logLevel: 'error',
  globalName: 'recipe',
  outfile: 'dist/webrtc/recipe.js',
});
writeFileSync('dist/webrtc/index.html', '<!doctype html><script src="recipe.js"></script>');
