import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';
import { isRelative, onImport } from './imports.js';

/** Reports an entry that reaches a package through any chain of imports, types included. */
export const noDependency = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const seen = new Set([context.filename]);
    return onImport((node) => {
      for (const { file, name } of packagesReached(context.filename, node.value, seen)) {
        const importer = relative(dirname(context.filename), file);
        context.report({
          node,
          message: `This entry may import no dependency, but ${importer} imports "${name}". Give that feature an entry of its own.`,
        });
      }
    });
  },
};

function* packagesReached(importer, specifier, seen) {
  if (!isRelative(specifier)) {
    yield { file: importer, name: specifier };
    return;
  }
  const base = resolve(dirname(importer), specifier.replace(/\.[jt]s$/, ''));
  const file = [`${base}.ts`, resolve(base, 'index.ts')].find(existsSync);
  if (!file || seen.has(file)) return;
  seen.add(file);
  for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
    yield* packagesReached(file, fileName, seen);
  }
}
