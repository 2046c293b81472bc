// The `exports` and `typesVersions` that entries.json calls for, in each manifest.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './commands.js';

const list = JSON.parse(readFileSync(join(root, 'entries.json'), 'utf8'));

/** Each package's folder, and the root's, with the fields of its manifest. */
export const entryFields = [
  ...Object.keys(list).map((id) => ({
    folder: join(root, 'packages', id),
    fields: fieldsOf(subpathsOf(id).map((subpath) => [subpath, `./dist/${fileOf(subpath)}`])),
  })),
  { folder: root, fields: fieldsOf(Object.keys(list).flatMap(rootEntriesOf)) },
];

/** The root package has core's entries as its own, and each other package's under its name. */
export function rootSubpathOf(id, subpath) {
  return id === 'core' ? subpath : `./${id}${subpath.slice(1)}`;
}

function rootEntriesOf(id) {
  return subpathsOf(id).map((subpath) => [
    rootSubpathOf(id, subpath),
    `./dist/${id}/${fileOf(subpath)}`,
  ]);
}

function subpathsOf(id) {
  return Object.keys(list[id]);
}

function fileOf(subpath) {
  return subpath.slice(2) || 'index';
}

/** `entries` are pairs of a subpath and its built file, less the extension. */
function fieldsOf(entries) {
  const exports = entries.map(([subpath, file]) => [
    subpath,
    {
      import: { types: `${file}.d.ts`, default: `${file}.js` },
      require: { types: `${file}.d.cts`, default: `${file}.cjs` },
    },
  ]);
  // For TypeScript's `node10` resolution, which reads no `exports`.
  const types = entries
    .filter(([subpath]) => subpath !== '.')
    .map(([subpath, file]) => [subpath.slice(2), [`${file}.d.cts`]]);
  return {
    typesVersions: types.length ? { '*': Object.fromEntries(types) } : undefined,
    exports: { ...Object.fromEntries(exports), './package.json': './package.json' },
  };
}
