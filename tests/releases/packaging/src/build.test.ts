import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../../../../scripts/commands.js';

const dist = join(root, 'packages/core/dist');
const builtFiles = (extension: RegExp) =>
  readdirSync(dist, { recursive: true, encoding: 'utf8' })
    .filter((file) => extension.test(file))
    .map((file) => readFileSync(join(dist, file), 'utf8'));

const codeOf = (file: string) =>
  readFileSync(join(dist, file), 'utf8').replace(/\/\*.*?\*\//gs, '');

/** The chunks of an app that Vite builds from these modules: the first to load, then the rest. */
async function chunksOf(modules: Record<string, string>) {
  const parent = fileURLToPath(new URL('../node_modules/.cache', import.meta.url));
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'app-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, code] of Object.entries(modules)) writeFileSync(join(folder, name), code);
  const { output }: any = await build({
    root: folder,
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input: join(folder, 'main.js') } },
  });
  const main = output.find(({ isEntry }) => isEntry);
  const isEarly = (chunk) => chunk === main || main.imports.includes(chunk.fileName);
  const sizeOf = (chunks) => gzipSync(chunks.map(({ code }) => code).join(''), { level: 9 }).length;
  return [output.filter(isEarly), output.filter((chunk) => !isEarly(chunk))].map(sizeOf);
}

test('Vite leaves a feature that is loaded lazily out of the first chunk', async () => {
  const main = `import { collection } from '@crosstore/core';
    const store = collection([], { key: String });
    store.subscribe(console.log);
    onclick = () => import('./editor.js').then(({ edit }) => edit(store));`;
  const [alone] = await chunksOf({ 'main.js': main, 'editor.js': 'export const edit = alert;' });
  const [first, later] = await chunksOf({
    'main.js': main,
    'editor.js': `import { mutable, undoable } from '@crosstore/core';
      export const edit = (store) => [mutable(store), undoable(store)];`,
  });
  // A module that both chunks use is loaded first, with what only the later one needs of it.
  expect(first - alone).toBeLessThan(later / 4);
});

test('const enums are inlined', () => {
  expect(builtFiles(/\.c?js$/).filter((code) => /\b(Flag|Wait)\.[A-Z]/.test(code))).toEqual([]);
});

test('each CommonJS build has devalue once, with its licence', () => {
  const licence = readFileSync(join(root, 'node_modules/devalue/LICENSE'), 'utf8').trim();
  const withDevalue = builtFiles(/\.cjs$/).filter((code) => code.includes('Cannot stringify'));
  expect(withDevalue.map((code) => code.includes(licence))).toEqual([true, true]);
});

test('only the build for Node has any trace of the guard', () => {
  const files = readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter(
    (file) => /\.c?js$/.test(file) && /\bguard[?.]|diagnostics_channel/.test(codeOf(file)),
  );
  expect(files).toContain(join('node', 'ssr', 'guard.js'));
  expect(files.filter((file) => !file.startsWith('node'))).toEqual([]);
});
