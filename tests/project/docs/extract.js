// Writes each code block to snippets/<page>/line-<n>, for the type checkers. A block whose first
// line is a comment with a file name gets that name, so that the page's other blocks can import it.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { pages } from './pages.js';

const checked = ['js', 'ts', 'tsx', 'vue', 'svelte'];
const notCode = ['sh', 'json', 'text', 'html'];
const snippets = fileURLToPath(new URL('snippets', import.meta.url));

rmSync(snippets, { recursive: true, force: true });
for (const { path, blocks } of pages) {
  for (const { language, code, line } of blocks) {
    if (notCode.includes(language)) continue;
    if (!checked.includes(language)) {
      throw new Error(`${path}:${line}: label this block ${[...checked, ...notCode].join(', ')}.`);
    }
    const name = code.match(/^(?:\/\/|<!--) ([\w./+-]+\.\w+)(?: -->)?\n/)?.[1];
    const extension = language === 'js' ? 'ts' : language;
    const file = join(snippets, path.replace(/\.md$/, ''), name ?? `line-${line}.${extension}`);
    const isSolid = language === 'tsx' && code.includes("'@crosstore/solid'");
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, isSolid ? `/** @jsxImportSource solid-js */ ${code}` : code, {
      flag: 'wx',
    });
  }
}
