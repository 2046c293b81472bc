import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

export interface CodeBlock {
  /** The heading that it stands under. */
  heading: string;
  code: string;
  /** What to `import()` to run it. */
  specifier: string;
}

const here = dirname(fileURLToPath(import.meta.url));
const blockPath = /\/docs-([\w-]+)\.(\d+)\.tsx?$/;

/** The TypeScript blocks of docs/<page>.md. */
export function codeBlocks(page: string): CodeBlock[] {
  const markdown = readFileSync(join(here, `../../../docs/${page}.md`), 'utf8');
  return [...markdown.matchAll(/^```(tsx?)\r?\n(.*?)^```/gms)].map((match, index) => ({
    heading: markdown
      .slice(0, match.index)
      .match(/(?<=^#+ ).*/gm)!
      .at(-1)!,
    code: match[2]!,
    specifier: `/docs-${page}.${index}.${match[1]}`,
  }));
}

/** Serves each block as a module of this folder, so that it imports packages as a user's code does. */
export function codeBlockModules(): Plugin {
  return {
    name: 'code-blocks',
    enforce: 'pre',
    resolveId(id) {
      const [name] = id.match(blockPath) ?? [];
      return name && join(here, name).replaceAll('\\', '/');
    },
    load(id) {
      const [, page, index] = id.match(blockPath) ?? [];
      return page && codeBlocks(page)[Number(index)]!.code;
    },
  };
}
