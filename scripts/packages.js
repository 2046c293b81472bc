// The published packages, as their manifests describe them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './commands.js';
import { rootSubpathOf } from './entry-fields.js';

export const readManifest = (folder) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

export const packages = readdirSync(join(root, 'packages')).map((id) => {
  const folder = join(root, 'packages', id);
  return { id, folder, manifest: readManifest(folder) };
});

/** Every entry point: its specifier, its subpath in the root package, and its files. */
export const entries = packages.flatMap(({ id, folder, manifest }) =>
  Object.entries(manifest.exports)
    .filter(([subpath]) => subpath !== './package.json')
    .map(([subpath, targets]) => ({
      id,
      folder,
      targets,
      specifier: manifest.name + subpath.slice(1),
      rootSubpath: rootSubpathOf(id, subpath),
    })),
);

/** Those that load on their own. The others set a framework up when imported, and need it installed. */
export const loadableEntries = entries.filter(({ folder, targets }) => {
  const sideEffects = readManifest(folder).sideEffects || [];
  return !sideEffects.includes(targets.import.default);
});
