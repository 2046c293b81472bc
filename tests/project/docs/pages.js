import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../scripts/commands.js';

const FENCE = /^ *```(\w*)\n([^]*?)^ *```$/gm;

const within = (folder) => readdirSync(join(root, folder)).map((name) => join(folder, name));
const readmes = ['packages', 'examples'].flatMap(within).map((at) => `${at}/README.md`);

/** Every page that users read, with its code blocks and its text apart from them. */
export const pages = [...within('.'), ...within('docs'), ...within('docs/reference'), ...readmes]
  .filter((path) => path.endsWith('.md') && existsSync(join(root, path)))
  .map((path) => {
    const text = readFileSync(join(root, path), 'utf8');
    const blocks = [...text.matchAll(FENCE)].map(({ 1: language, 2: code, index }) => ({
      language,
      code,
      line: text.slice(0, index).split('\n').length,
    }));
    return { path, blocks, prose: text.replace(FENCE, '') };
  });
