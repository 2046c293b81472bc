// Bundles the site, and the code blocks of docs/networks.md, so that the tests run what a reader copies.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const guide = readFileSync('../../../docs/networks.md', 'utf8');
mkdirSync('dist/recipes', { recursive: true });
for (const [, code, name] of guide.matchAll(/^```ts\n(\/\/ (\S+)\n[^]*?)^```$/gm)) {
  writeFileSync(`dist/recipes/${name}`, code);
}

const common = { bundle: true, format: 'esm', outdir: 'dist', logLevel: 'error' };
buildSync({
  ...common,
  entryPoints: ['index.html', 'page.js', 'worker.js', 'poll.html', 'poll.js'].map(
    (file) => `site/${file}`,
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
