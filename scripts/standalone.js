// A project with a lockfile of its own is no workspace: it holds a meta-framework or a runtime, which
// is installed only for whoever asks for it. It names our packages as `file:` dependencies.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { install } from './commands.js';
import { readManifest } from './packages.js';

export function isStandalone(folder) {
  return existsSync(join(folder, 'package-lock.json'));
}

/** The name and the folder of each of our packages that the project depends on. */
export function ownPackagesOf(folder) {
  return Object.entries(readManifest(folder).dependencies)
    .filter(([, version]) => version.startsWith('file:'))
    .map(([name, version]) => [name, resolve(folder, version.slice('file:'.length))]);
}

/** Installs the project, with copies of our packages as they were last built. */
export async function installStandalone(folder) {
  await install(folder);
  // npm packs them once, and does not notice a new build.
  for (const [name, source] of ownPackagesOf(folder)) {
    const target = join(folder, 'node_modules', name);
    for (const file of ['package.json', ...readManifest(source).files]) {
      rmSync(join(target, file), { recursive: true, force: true });
      cpSync(join(source, file), join(target, file), { recursive: true });
    }
  }
}
