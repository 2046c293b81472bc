// Builds the package in the current folder from its lines in entries.json. `--no-types` rebuilds the
// JavaScript alone, and keeps the last declarations.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeJavaScript } from './build/javascript.js';
import { builtNamesOf } from './entry-fields.js';

const withTypes = !process.argv.includes('--no-types');
const id = basename(process.cwd());
const names = builtNamesOf(id);

if (withTypes) rmSync('dist', { recursive: true, force: true });
else if (existsSync('dist')) {
  for (const file of readdirSync('dist', { recursive: true })) {
    if (/\.c?js$/.test(file)) rmSync(join('dist', file));
  }
}

await writeJavaScript(names, { isCore: id === 'core', isBundled: id === 'inspector' });
if (withTypes) (await import('./build/declarations.js')).writeDeclarations(names);
