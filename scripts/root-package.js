// The root package, `crosstore`, holds a copy of each package's build.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packages } from './packages.js';

const packageName = new RegExp(
  `(?<=["'])@crosstore/(${packages.map(({ id }) => id).join('|')})(?=["'/])`,
  'g',
);

export function copyBuilds(dist) {
  for (const { id, folder } of packages) copyBuild(join(folder, 'dist'), join(dist, id));
}

/** Turns `'@crosstore/core/sync'` into `'crosstore/sync'`, and `'@crosstore/vue'` into `'crosstore/vue'`. */
export function withRootNames(code) {
  return code.replace(packageName, (_, id) => (id === 'core' ? 'crosstore' : `crosstore/${id}`));
}

function copyBuild(from, to) {
  for (const file of readdirSync(from, { recursive: true })) {
    if (statSync(join(from, file)).isDirectory()) continue;
    mkdirSync(dirname(join(to, file)), { recursive: true });
    writeFileSync(join(to, file), withRootNames(readFileSync(join(from, file), 'utf8')));
  }
}
