// `npm run freeze -- <commit>` builds that commit and keeps it as minified bundles, which the
// compatibility tests then run beside today's code. Given a frozen commit, it remakes the same files.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fail, root } from './commands.js';

/** What shares a page or a channel with a later release. */
const PACKAGES = ['core', 'react', 'solid', 'svelte', 'vue'];

const [revision] = process.argv.slice(2);
const npmCli = process.env.npm_execpath;
if (!revision || !npmCli) fail('Name the released commit, as in `npm run freeze -- 358a7d8`.');

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

const commit = run(root, 'git', 'rev-parse', '--short=7', `${revision}^{commit}`).trim();
const target = join(root, 'tests/releases/compatibility/frozen', commit);
const checkout = mkdtempSync(join(tmpdir(), 'crosstore-release-'));
try {
  buildRelease();
  rmSync(target, { recursive: true, force: true });
  mkdirSync(target, { recursive: true });
  bundleRelease();
  console.log(`Froze ${commit} as ${readdirSync(target).length} files.`);
} finally {
  rmSync(checkout, { recursive: true, force: true });
}

/** With the release's own lockfile, so that its dependencies and compiler are those it shipped with. */
function buildRelease() {
  run(root, 'git', 'clone', '--quiet', '--no-checkout', '.', checkout);
  run(checkout, 'git', 'checkout', '--quiet', commit);
  run(checkout, process.execPath, npmCli, 'ci', '--ignore-scripts', '--loglevel=error');
  for (const id of PACKAGES) {
    run(checkout, process.execPath, npmCli, 'run', 'build', `--workspace=packages/${id}`);
  }
}

function bundleRelease() {
  const entries = {};
  const peers = [];
  for (const id of PACKAGES) {
    const manifest = JSON.parse(readFileSync(join(checkout, 'packages', id, 'package.json')));
    peers.push(...Object.keys(manifest.peerDependencies));
    for (const subpath of Object.keys(manifest.exports)) {
      if (subpath === './package.json') continue;
      entries[manifest.name + subpath.slice(1)] = id + subpath.slice(1).replace('/', '-');
    }
  }
  createRequire(join(checkout, 'package.json'))('esbuild').buildSync({
    absWorkingDir: checkout,
    entryPoints: Object.entries(entries).map(([specifier, out]) => ({ in: specifier, out })),
    outdir: target,
    outExtension: { '.js': '.fixture.js' },
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    external: [...peers, 'node:*'],
    define: { 'process.env.NODE_ENV': '"production"' },
    logLevel: 'error',
  });
  const files = Object.entries(entries).map(([name, out]) => [name, `${out}.fixture.js`]);
  const index = JSON.stringify(Object.fromEntries(files), undefined, 2);
  writeFileSync(join(target, 'entries.fixture.json'), `${index}\n`);
}
