// `npm start` serves the shop; `npm start -- <name>` serves examples/<name>.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, install, npmIn, root, turbo } from './commands.js';
import { installStandalone, isStandalone, ownPackagesOf } from './standalone.js';

const [name = 'micro-frontends'] = process.argv.slice(2);
const examples = readdirSync(join(root, 'examples')).filter(canStart);
if (!examples.includes(name)) {
  fail(`There is no example "${name}". Choose one of: ${examples.join(', ')}.`);
}

const folder = join(root, 'examples', name);
await install();
if (isStandalone(folder)) {
  await build(ownPackagesOf(folder).map(([packageName]) => packageName));
  await installStandalone(folder);
  await npmIn(folder, 'run', 'build', '--silent');
} else await build([`./examples/${name}`]);
await npmIn(folder, 'start', '--silent');

function build(filters) {
  return turbo('build', ...filters.map((each) => `--filter=${each}`), '--output-logs=errors-only');
}

function canStart(example) {
  const manifest = join(root, 'examples', example, 'package.json');
  return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).scripts?.start;
}
