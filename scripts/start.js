// `npm start` serves the shop; `npm start -- <name>` serves examples/<name>.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, install, npm, root, turbo } from './commands.js';

const [name = 'micro-frontends'] = process.argv.slice(2);
const examples = readdirSync(join(root, 'examples')).filter(canStart);
if (!examples.includes(name)) {
  fail(`There is no example "${name}". Choose one of: ${examples.join(', ')}.`);
}

await install();
await turbo('build', `--filter=./examples/${name}`, '--output-logs=errors-only');
await npm('start', '--silent', `--workspace=examples/${name}`);

function canStart(example) {
  const manifest = join(root, 'examples', example, 'package.json');
  return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).scripts?.start;
}
