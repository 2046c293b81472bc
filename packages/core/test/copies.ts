import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';

type Core = typeof import('../src/index');

/** Entries by their path under `src/`, each with the exports to keep, or `'*'` for all of them. */
type Imports = Record<string, readonly string[] | '*'>;

const require = createRequire(import.meta.filename);
const bundles = new Map<string, string>();

/**
 * A minified, tree-shaken script that assigns the chosen exports to `module.exports`. For a worker,
 * a `vm` context or a child process; in the test's own realm, use `loadCopy`.
 */
export function bundleCopy(imports: Imports = { index: '*' }): string {
  const entry = Object.entries(imports)
    .map(([path, names]) => `export ${names === '*' ? '*' : `{ ${names} }`} from './${path}';`)
    .join('\n');
  if (!bundles.has(entry)) bundles.set(entry, runEsbuild(entry));
  return bundles.get(entry)!;
}

/**
 * A copy of the library as another team would ship it: it shares no module with the test or with
 * any other copy. Each call gives a new one.
 *
 * @example
 * const whole = loadCopy();
 * const small = loadCopy({ index: ['createStore', 'computed'] });
 * const saving = loadCopy({ index: '*', 'io/persist/index': ['persist'] });
 */
export function loadCopy<Exports = Core>(imports?: Imports): Exports {
  const module = { exports: {} };
  new Function('module', 'require', `'use strict';${bundleCopy(imports)}`)(module, require);
  return { ...module.exports } as Exports;
}

// The program, not the JavaScript API, which refuses to load under jsdom.
function runEsbuild(entry: string): string {
  return execFileSync(
    require.resolve('esbuild/bin/esbuild'),
    ['--bundle', '--minify', '--format=cjs', '--target=es2022', '--external:node:*'],
    { input: entry, cwd: join(import.meta.dirname, '../src'), encoding: 'utf8' },
  );
}
