// `npm run test:meta` tests the meta-frameworks and the other runtimes, each in tests/servers/<name>.
// `-- <name>...` picks some. `-- --latest` takes their latest versions in place of the locked ones.
// `-- --versions` also runs the older versions and other bundlers that a suite lists.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { fail, install, root, turbo } from './commands.js';
import { readManifest } from './packages.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { latest: { type: 'boolean' }, versions: { type: 'boolean' } },
});
const servers = join(root, 'tests/servers');
const suites = readdirSync(servers).filter(
  (name) => readManifest(join(servers, name)).scripts['test:meta'],
);
const unknown = positionals.find((name) => !suites.includes(name));
if (unknown) fail(`There are no tests of "${unknown}". Choose from: ${suites.join(', ')}.`);

if (values.latest) process.env.META_LATEST = '1';
if (values.versions) process.env.META_VERSIONS = '1';
await install();
await turbo('build', '--filter=./packages/*', '--output-logs=errors-only');
const filters = positionals.map((name) => `--filter=./tests/servers/${name}`);
// The frameworks and their installers read variables that Turbo would otherwise hide.
await turbo('test:meta', '--env-mode=loose', '--continue', ...filters);
