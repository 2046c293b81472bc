// Builds the root package, `crosstore`, which is what an install from a git URL gets: npm cannot
// install a workspace from one.
import { existsSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { root, turbo } from './commands.js';
import { copyBuilds } from './root-package.js';

if (!isInstallInCheckout()) {
  await turbo('build', '--filter=./packages/*', '--output-logs=errors-only');
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  copyBuilds(join(root, 'dist'));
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
