import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface CodeBlock {
  /** The heading that it stands under. */
  heading: string;
  code: string;
  /** Where `writeCodeBlocks` puts it, and so what to `import()` to run it. */
  specifier: string;
}

const here = dirname(fileURLToPath(import.meta.url));
const snippets = join(here, 'snippets');

/** The TypeScript blocks of docs/<page>.md. A first line such as `// cart.ts` names a block's file. */
export function codeBlocks(page: string): CodeBlock[] {
  const markdown = readFileSync(join(here, `../../../docs/${page}.md`), 'utf8');
  return [...markdown.matchAll(/^```(tsx?)\r?\n(.*?)^```/gms)].map((match, index) => {
    const code = match[2]!;
    const unnamed = `block-${index}${code.includes("from 'vitest'") ? '.test' : ''}.${match[1]}`;
    return {
      heading: markdown
        .slice(0, match.index)
        .match(/(?<=^#+ ).*/gm)!
        .at(-1)!,
      code,
      specifier: join(snippets, page, code.match(/^\/\/ (\S+\.tsx?)\r?\n/)?.[1] ?? unnamed),
    };
  });
}

/** Each block becomes a file, which imports packages and other blocks as a user's code does. */
export function writeCodeBlocks(pages: string[]): void {
  rmSync(snippets, { recursive: true, force: true });
  for (const { code, specifier } of pages.flatMap(codeBlocks)) {
    mkdirSync(dirname(specifier), { recursive: true });
    writeFileSync(specifier, code);
  }
}
