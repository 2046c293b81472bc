import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { root } from '../../../scripts/commands.js';
import { readManifest } from '../../../scripts/packages.js';

// What npm tells a script about this workspace would steer the npm of another project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(?!config)|npm_config_(local_)?prefix|npm_config_workspace|TURBO_)/.test(name),
  ),
);

/** Resolves to what the program printed. Rejects with it, if the program fails. */
export async function run(folder: string, program: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(program, args, { cwd: folder, env })).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** A folder outside the checkout, which goes when the file's tests end. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'crosstore-install-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** `name@version`, as this repository has it installed. */
export const pinned = (name: string) =>
  `${name}@${readManifest(join(root, 'node_modules', name)).version}`;

const DOM = `
const { window } = new (require('jsdom').JSDOM)('', { url: 'http://localhost' });
const { document, navigator, Element, SVGElement } = window;
Object.assign(globalThis, { window, document, Element, SVGElement, IS_REACT_ACT_ENVIRONMENT: true });
globalThis.navigator ??= navigator;
`;

/** Makes a project with app.ts in both module formats, its imports renamed by `rename`. */
export async function createProject(folder: string, installs: string[], rename = (code) => code) {
  mkdirSync(folder);
  const app = rename(readFileSync(new URL('app.ts', import.meta.url), 'utf8'));
  const files = { 'package.json': '{}', 'dom.cjs': DOM, 'app.mts': app, 'app.cts': app };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const libraries = ['react', 'react-dom', '@types/react', '@types/react-dom', 'vue', 'jsdom'];
  await installIn(folder, [...installs, ...libraries.map(pinned)]);
}

export function installIn(folder: string, installs: string[]) {
  return run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...installs);
}

/** Compiles files with the TypeScript that was installed under `compiler`. */
export function compile(folder: string, compiler: string, ...args: string[]) {
  const settings = '--strict --target es2022 --module nodenext --moduleResolution nodenext';
  const tsc = `node_modules/${compiler}/bin/tsc`;
  return run(folder, process.execPath, tsc, ...settings.split(' '), ...args);
}

/** What the compiled app shows after a click on each button, and how many keys it has saved. */
export const runApp = (folder: string, file: string) =>
  run(folder, process.execPath, '--require', './dom.cjs', file);
