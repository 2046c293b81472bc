import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { copySources } from '../../../../scripts/copy-sources.js';
import { readManifest } from '../../../../scripts/packages.js';
import { installStandalone, ownPackagesOf } from '../../../../scripts/standalone.js';
import { linkTree } from './link-tree.js';
import { run, startServer } from './processes.js';

/**
 * Copies a standalone project to a temporary folder, where nothing of the checkout can be resolved,
 * and installs it. The folder goes when the process ends.
 *
 * @param {URL} project
 * @param {object} options
 * @param {URL[]} [options.overlays] Folders whose files are laid over the copy, in order.
 * @param {string[]} [options.latest] The dependencies that `--latest` updates.
 */
export async function createApp(project, { overlays = [], latest = [] } = {}) {
  const source = fileURLToPath(project);
  const folder = mkdtempSync(join(tmpdir(), 'crosstore-app-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  copySources(source, folder);

  if (process.env.META_LATEST) await installLatest(source, folder, latest);
  else {
    await installStandalone(source);
    linkTree(join(source, 'node_modules'), join(folder, 'node_modules'));
  }
  for (const overlay of overlays) cpSync(overlay, folder, { recursive: true });

  return {
    folder,
    /** Runs a shell command in the copy. Resolves to what it printed, or rejects with that. */
    run: (command, env) => run(folder, command, env),
    /** Starts a server that listens on `PORT`. Resolves to `{ url, output(), stop() }`. */
    start: (command = 'npm start', env) => startServer(folder, command, env),
  };
}

async function installLatest(source, folder, names) {
  const manifest = readManifest(folder);
  for (const [name, path] of ownPackagesOf(source)) manifest.dependencies[name] = `file:${path}`;
  for (const name of names) {
    const list = name in manifest.dependencies ? 'dependencies' : 'devDependencies';
    manifest[list][name] = 'latest';
  }
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  rmSync(join(folder, 'package-lock.json'));
  // A version that is newer than our peer ranges is what this run is there to try.
  await run(folder, 'npm install --include=dev --force');
  const versionOf = (name) => readManifest(join(folder, 'node_modules', name)).version;
  console.log(`Testing ${names.map((name) => `${name} ${versionOf(name)}`).join(', ')}`);
}
