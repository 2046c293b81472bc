// `npm start` serves the shop; `npm start -- <name>` serves examples/<name>.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, hasTurbo, install, installOnly, npm, npmIn, root, turbo } from './commands.js';
import { packages, readManifest } from './packages.js';
import { installStandalone, isStandalone, ownPackagesOf } from './standalone.js';

const SHOP = 'micro-frontends';
const [name = SHOP] = process.argv.slice(2);
const examples = readdirSync(join(root, 'examples')).filter(canStart);
if (!examples.includes(name)) {
  fail(`There is no example "${name}". Choose one of: ${examples.join(', ')}.`);
}

const folder = join(root, 'examples', name);
if (name === SHOP && !hasTurbo()) await buildWithFewestTools();
else await buildWithTurbo();
await npmIn(folder, 'start', '--silent');

/** For a first look. The shop has its bundler among its `dependencies`, and needs no declarations. */
async function buildWithFewestTools() {
  await installOnly(`examples/${name}`);
  console.log('Building…');
  const { dependencies } = readManifest(folder);
  const workspaces = packages
    .filter(({ manifest }) => manifest.name in dependencies)
    .map(({ id }) => `--workspace=packages/${id}`);
  await npm('run', 'build', '--silent', ...workspaces, '--', '--no-types');
  await npmIn(folder, 'run', 'build', '--silent');
}

async function buildWithTurbo() {
  await install();
  if (!isStandalone(folder)) return build([`./examples/${name}`]);
  await build(ownPackagesOf(folder).map(([packageName]) => packageName));
  await installStandalone(folder);
  await npmIn(folder, 'run', 'build', '--silent');
}

function build(filters) {
  return turbo('build', ...filters.map((each) => `--filter=${each}`), '--output-logs=errors-only');
}

function canStart(example) {
  const manifest = join(root, 'examples', example, 'package.json');
  return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).scripts?.start;
}
