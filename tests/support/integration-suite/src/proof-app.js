import { createApp } from '@crosstore/app-kit';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/**
 * @typedef {object} Framework
 * @property {string} name That of its package, example and folder in tests/servers.
 * @property {string} stores The example's stores file.
 * @property {[file: string, stores: string]} summary Where `Summary.vue` goes, and what it imports.
 * @property {string[]} latest The dependencies that `--latest` updates.
 * @property {RegExp} setUp What the config file has for Crosstore.
 * @property {string} dev The command for a dev server on `$PORT`.
 * @property {() => boolean} isHydrated Runs in the page.
 */

const at = (path) => new URL(path, import.meta.url);

/** A copy of the framework's example, with the routes of the proof. */
export async function createProofApp({ name, stores, summary, latest }) {
  const app = await createApp(at(`../../../../examples/${name}`), {
    overlays: [at(`../../../servers/${name}/overlay`)],
    latest,
  });
  const proofStores = join(dirname(stores), 'proof/stores.ts');
  cpSync(at('../files/stores.ts'), join(app.folder, proofStores));
  cpSync(at('../files/Summary.vue'), join(app.folder, summary[0]));
  edit(app, summary[0], './stores', summary[1]);
  edit(app, stores, /$/, "export * from './proof/stores';\n");
  return app;
}

export function edit(app, file, pattern, replacement) {
  const path = join(app.folder, file);
  const before = readFileSync(path, 'utf8');
  const after = before.replace(pattern, replacement);
  if (after === before) throw new Error(`${file} has no ${pattern}.`);
  writeFileSync(path, after);
}
