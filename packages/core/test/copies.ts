import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';

type Core = typeof import('../src/index');

/** Entries by their path under `src/`, each with the exports to keep, or `'*'` for all of them. */
type Imports = Record<string, readonly string[] | '*'>;

/** The modules that a copy leaves to the app, such as `{ yjs: Y }`. */
type Peers = Record<string, unknown>;

const require = createRequire(import.meta.filename);
const source = join(import.meta.dirname, '../src');
const bundles = new Map<string, string>();

/**
 * A minified, tree-shaken script that assigns the chosen exports to `module.exports`. For a worker,
 * a `vm` context or a child process; in the test's own realm, use `loadCopy`.
 */
export function bundleCopy(imports: Imports = { index: '*' }, flags?: string[]): string {
  const entry = Object.entries(imports)
    .map(([path, names]) => `export ${names === '*' ? '*' : `{ ${names} }`} from './${path}';`)
    .join('\n');
  return bundle(entry, source, flags);
}

/**
 * A copy of the library as another team would ship it: it shares no module with the test or with
 * any other copy. Each call gives a new one.
 *
 * @example
 * const whole = loadCopy();
 * const small = loadCopy({ index: ['createStore', 'computed'] });
 * const saving = loadCopy({ index: '*', 'persist/index': ['persist'] });
 */
export function loadCopy<Exports = Core>(imports?: Imports): Exports {
  return evaluate(bundleCopy(imports));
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
