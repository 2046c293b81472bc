// The `exports` and `typesVersions` that entries.json calls for, in each manifest. An entry named
// `#name` is built but not exported: its package hands a framework the file's path.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './commands.js';

const list = JSON.parse(readFileSync(join(root, 'entries.json'), 'utf8'));

/** Each package's folder, and the root's, with the fields of its manifest. */
export const entryFields = [
  ...Object.keys(list).map((id) => ({
    folder: join(root, 'packages', id),
    fields: fieldsOf(filesOf(id, './dist')),
  })),
  { folder: root, fields: fieldsOf(Object.keys(list).flatMap(rootFilesOf)) },
];

/** The root package has core's entries as its own, and each other package's under its name. */
export function rootSubpathOf(id, subpath) {
  return id === 'core' ? subpath : `./${id}${subpath.slice(1)}`;
}

/** Maps the source of each of a package's entries to its built file's name, less the extension. */
export function builtNamesOf(id) {
  const names = new Map();
  for (const [subpath, { default: main, ...variants }] of sourcesOf(id)) {
    const name = subpath.replace(/^(\.\/?|#)/, '') || 'index';
    names.set(main, name);
    for (const [condition, source] of Object.entries(variants)) {
      if (!names.has(source)) names.set(source, `${name}.${condition}`);
    }
  }
  return names;
}

/** Each subpath with its sources by export condition. A bare path is the `default`. */
function sourcesOf(id) {
  return Object.entries(list[id]).map(([subpath, sources]) => [
    subpath,
    typeof sources === 'string' ? { default: sources } : sources,
  ]);
}

/** Each subpath with its built files by export condition, less the extension. */
function filesOf(id, folder) {
  const names = builtNamesOf(id);
  const exported = sourcesOf(id).filter(([subpath]) => !subpath.startsWith('#'));
  return exported.map(([subpath, sources]) => [
    subpath,
    {
      // Core has a second build, which guards a server's requests.
      ...(id === 'core' && { node: `${folder}/node/${names.get(sources.default)}` }),
      ...mapValues(sources, (source) => `${folder}/${names.get(source)}`),
    },
  ]);
}

function rootFilesOf(id) {
  return filesOf(id, `./dist/${id}`).map(([subpath, files]) => [rootSubpathOf(id, subpath), files]);
}

function fieldsOf(entries) {
  const exports = entries.map(([subpath, { default: main, ...variants }]) => [
    subpath,
    { ...mapValues(variants, (file) => formatsOf(file, main)), ...formatsOf(main, main) },
  ]);
  // For TypeScript's `node10` resolution, which reads no `exports`.
  const types = entries
    .filter(([subpath]) => subpath !== '.')
    .map(([subpath, files]) => [subpath.slice(2), [`${files.default}.d.cts`]]);
  return {
    typesVersions: types.length ? { '*': Object.fromEntries(types) } : undefined,
    exports: { ...Object.fromEntries(exports), './package.json': './package.json' },
  };
}

function formatsOf(code, types) {
  return {
    import: { types: `${types}.d.ts`, default: `${code}.js` },
    require: { types: `${types}.d.cts`, default: `${code}.cjs` },
  };
}

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}
