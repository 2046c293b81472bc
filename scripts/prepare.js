// Builds the root package, `crosstore`, which is what an install from a git URL gets: npm cannot
// install a workspace from one. It holds a copy of each package's build.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { root, turbo } from './commands.js';
import { packages } from './packages.js';

if (!isInstallInCheckout()) {
  await turbo('build', '--filter=./packages/*', '--output-logs=errors-only');
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  for (const { id, folder } of packages) copyBuild(join(folder, 'dist'), join(root, 'dist', id));
}

/** npm runs this script then too, and a contributor has no use for the root package. */
function isInstallInCheckout() {
  const { npm_command: command, INIT_CWD: startedIn = root } = process.env;
  return (
    ['install', 'ci'].includes(command) &&
    existsSync(join(root, '.git')) &&
    !relative(root, startedIn).startsWith('..')
  );
}

function copyBuild(from, to) {
  for (const file of readdirSync(from, { recursive: true })) {
    if (statSync(join(from, file)).isDirectory()) continue;
    mkdirSync(dirname(join(to, file)), { recursive: true });
    const text = readFileSync(join(from, file), 'utf8');
    writeFileSync(join(to, file), text.replace(/(?<=["'])@crosstore\/core(?=["'/])/g, 'crosstore'));
  }
}
