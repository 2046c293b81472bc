import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { fail } from '../commands.js';

/**
 * Writes a `.d.ts` and a `.d.cts` for each entry, and for each module that their types refer to.
 * `names` maps each entry's source to the name of its built file.
 */
export function writeDeclarations(names) {
  const entries = new Map([...names].map(([source, name]) => [resolve(source), name]));
  const program = createProgram([...entries.keys()]);
  const outputOf = (file) =>
    join('dist', entries.get(file) ?? relative('src', file).replace(/(\.d)?\.tsx?$/, ''));

  const pending = new Set(entries.keys());
  for (const file of pending) {
    const text = declarationsOf(program, file);
    const imports = relativeImports(text, file, program.getCompilerOptions());
    for (const { target } of imports) pending.add(target);

    const output = outputOf(file);
    mkdirSync(dirname(output), { recursive: true });
    for (const prefix of ['', 'c']) {
      // Node's resolution needs each path whole, and its extension says which format is meant.
      const linked = imports.reduceRight((code, { start, end, target }) => {
        const path = relative(dirname(output), outputOf(target)).replaceAll('\\', '/');
        const specifier = `${path.startsWith('.') ? '' : './'}${path}.${prefix}js`;
        return code.slice(0, start) + specifier + code.slice(end);
      }, text);
      writeFileSync(`${output}.d.${prefix}ts`, linked);
    }
  }
}

function createProgram(entries) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'));
  const ambient = fileNames.filter((file) => file.endsWith('.d.ts'));
  return ts.createProgram([...entries, ...ambient], {
    ...options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    // The `typecheck` task does that, once.
    noCheck: true,
  });
}

function declarationsOf(program, file) {
  const source = program.getSourceFile(file);
  if (source.isDeclarationFile) return source.text;
  let text;
  const { diagnostics } = program.emit(source, (_path, output) => (text = output));
  if (diagnostics.length) fail(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return text;
}

function relativeImports(text, file, options) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => {
      const { resolvedModule } = ts.resolveModuleName(fileName, file, options, ts.sys);
      // `pos` is at the opening quote.
      const start = pos + 1;
      return {
        start,
        end: start + fileName.length,
        target: resolve(resolvedModule.resolvedFileName),
      };
    });
}
