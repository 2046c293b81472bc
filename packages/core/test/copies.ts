import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

type Core = typeof import('../src/index');

/** Entries by their path under `src/`, each with the exports to keep, or `'*'` for all of them. */
type Imports = Record<string, readonly string[] | '*'>;

/** The modules that a copy leaves to the app, such as `{ yjs: Y }`. */
type Peers = Record<string, unknown>;

const require = createRequire(import.meta.filename);
const source = join(import.meta.dirname, '../src');
const frozen = join(import.meta.dirname, '../../../tests/releases/compatibility/frozen');
const bundles = new Map<string, string>();

/** The commits that `npm run freeze` has frozen. */
export const releases: string[] = readdirSync(frozen);

/**
 * A minified, tree-shaken script that assigns the chosen exports to `module.exports`. For a worker,
 * a `vm` context or a child process; in the test's own realm, use `loadCopy`.
 */
export function bundleCopy(imports: Imports = { index: '*' }): string {
  const entry = Object.entries(imports)
    .map(([path, names]) => `export ${names === '*' ? '*' : `{ ${names} }`} from './${path}';`)
    .join('\n');
  return bundle(entry, source);
}

/**
 * A copy of the library as another team would ship it: it shares no module with the test or with
 * any other copy. Each call gives a new one.
 *
 * The compatibility suite runs the tests that have "copy" or "copies" in their name again for each
 * release, and this then gives the release's version of every export that it had. A test that needs
 * newer behaviour of the other copy calls `loadCurrent`.
 *
 * @example
 * const whole = loadCopy();
 * const small = loadCopy({ index: ['createStore', 'computed'] });
 * const saving = loadCopy({ index: '*', 'persist/index': ['persist'] });
 */
export function loadCopy<Exports = Core>(imports?: Imports): Exports {
  const current = loadCurrent<object>(imports);
  const release = process.env.CROSSTORE_RELEASE;
  const released = release ? loadRelease(release) : {};
  return Object.fromEntries(
    Object.entries(current).map(([name, value]) => [name, released[name] ?? value]),
  ) as Exports;
}

/** Like `loadCopy`, but always built from today's source. */
export function loadCurrent<Exports = Core>(imports?: Imports): Exports {
  return evaluate(bundleCopy(imports));
}

/**
 * A new copy of a frozen release, with the exports of all of core's entries in one object.
 *
 * @example
 * const { createStore, persist, sync } = loadRelease('358a7d8');
 * const { bindYjs } = loadRelease('358a7d8', { yjs: Y });
 */
export function loadRelease(release: string, peers?: Peers): any {
  return evaluate(bundleRelease(release), peers);
}

/** The script behind `loadRelease`. The name of an adapter's package gives that adapter instead. */
export function bundleRelease(release: string, name = '@crosstore/core'): string {
  const folder = join(frozen, release);
  const files = JSON.parse(readFileSync(join(folder, 'entries.fixture.json'), 'utf8'));
  const entry = Object.keys(files)
    .filter((specifier) => `${specifier}/`.startsWith(`${name}/`))
    .map((specifier) => `export * from './${files[specifier]}';`)
    .join('\n');
  return bundle(entry, folder, ['--packages=external']);
}

/** Runs a script that `bundle` made, and returns its exports. */
export function evaluate(script: string, peers: Peers = {}): any {
  const module = { exports: {} };
  // Yjs warns when it is loaded twice, so it is never loaded on a copy's behalf.
  const modules: Peers = { yjs: {}, ...peers };
  const load = (id: string) => modules[id] ?? require(id);
  new Function('module', 'require', `'use strict';${script}`)(module, load);
  return { ...module.exports };
}

/** Bundles the module `entry`, whose imports are relative to `folder`. */
export function bundle(entry: string, folder: string, flags: string[] = []): string {
  const id = JSON.stringify([entry, folder, flags]);
  if (!bundles.has(id)) {
    // The program, not the JavaScript API, which refuses to load under jsdom.
    const script = execFileSync(
      require.resolve('esbuild/bin/esbuild'),
      ['--bundle', '--minify', '--format=cjs', '--target=es2022', '--external:node:*', ...flags],
      { input: entry, cwd: folder, encoding: 'utf8' },
    );
    bundles.set(id, script);
  }
  return bundles.get(id)!;
}
