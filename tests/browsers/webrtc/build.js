// Bundles the code block of docs/webrtc.md, so that the test runs what the reader copies.
import { readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const guide = readFileSync('../../../docs/webrtc.md', 'utf8');
const [, contents] = guide.match(/^```ts\n([^]*?)^```$/m);

buildSync({
  stdin: { contents, loader: 'ts', resolveDir: '.' },
  bundle: true,
  logLevel: 'error',
  globalName: 'recipe',
  outfile: 'dist/recipe.js',
});
writeFileSync('dist/index.html', '<!doctype html><script src="recipe.js"></script>');
