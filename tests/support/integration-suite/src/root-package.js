import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../../scripts/commands.js';
import { copyBuilds, withRootNames } from '../../../../scripts/root-package.js';

/** Gives the app `crosstore` in place of our packages, as an install from a git URL does. */
export function useRootPackage({ folder }) {
  rmSync(join(folder, 'node_modules/@crosstore'), { recursive: true });
  const target = join(folder, 'node_modules/crosstore');
  copyBuilds(join(target, 'dist'));
  writeFileSync(join(target, 'package.json'), readFileSync(join(root, 'package.json')));
  rename(folder);
}

function rename(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (/^(\.|node_modules$|dist$|package)/.test(entry.name)) continue;
    if (entry.isDirectory()) rename(path);
    else writeFileSync(path, withRootNames(readFileSync(path, 'utf8')));
  }
}
