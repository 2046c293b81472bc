import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { build } from 'rolldown';

/** Dependencies that have no CommonJS build, which ours therefore includes. */
const ESM_ONLY = ['devalue'];

const isPackage = (specifier) => !specifier.startsWith('.') && !isAbsolute(specifier);

const common = {
  platform: 'neutral',
  transform: { target: 'es2022' },
  // This is what leaves no trace of `guard` outside the build for Node.
  optimization: { inlineConst: { mode: 'all', pass: 2 } },
  experimental: { attachDebugInfo: 'none' },
  // Every module that has a file of its own keeps its 'use client'.
  checks: { moduleLevelDirective: false, pluginTimings: false },
  onLog: (level, log, handle) => handle(level === 'warn' ? 'error' : level, log),
};

/** For the `node` export condition: `guard` is the real one. */
const withGuard = {
  name: 'with-guard',
  resolveId: {
    filter: { id: /^\..*\/guard$/ },
    handler: (specifier, importer) =>
      resolve(dirname(importer), specifier) === resolve('src/runtime/graph/guard')
        ? resolve('src/ssr/guard.ts')
        : null,
  },
};

/**
 * `names` maps each entry's source to the name of its built file. `isBundled` makes one file of a
 * package that includes some of core's source.
 */
export async function writeJavaScript(names, { isCore, isBundled }) {
  const input = Object.fromEntries([...names].map(([source, name]) => [name, source]));
  const bothFormats = (dir, plugins) => [
    // A file for each module: bundlers split an app between files, and never inside one.
    build({
      ...common,
      input,
      plugins,
      external: isPackage,
      output: { dir, preserveModules: !isBundled, preserveModulesRoot: 'src' },
    }),
    build({
      ...common,
      input,
      plugins,
      // This gives `import.meta.url` a value.
      platform: 'node',
      external: (specifier) => isPackage(specifier) && !ESM_ONLY.includes(specifier),
      output: {
        dir,
        format: 'cjs',
        // In the other packages, a module may have a 'use client' that its entry must not get.
        preserveModules: !isCore && !isBundled,
        preserveModulesRoot: 'src',
        exports: 'named',
        esModule: true,
        strict: true,
        entryFileNames: '[name].cjs',
        chunkFileNames: 'chunks/[name].cjs',
        postBanner: licencesIn,
      },
    }),
  ];
  await Promise.all([
    ...bothFormats('dist', []),
    ...(isCore ? bothFormats('dist/node', [withGuard]) : []),
    // For a page without a bundler: one request, in place of one for each module.
    isCore &&
      build({
        ...common,
        input: input.index,
        output: { file: 'dist/standalone.js', minify: true },
      }),
  ]);
}

/** The licence of each package that has code in the chunk. */
function licencesIn({ moduleIds }) {
  const folders = moduleIds.map((id) => /^.*node_modules[\\/][^\\/]+/.exec(id)?.[0]);
  return [...new Set(folders.filter(Boolean))]
    .map((folder) => {
      const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
      return `/*! Includes ${name} ${version}.\n\n${readFileSync(`${folder}/LICENSE`, 'utf8')}*/`;
    })
    .join('\n');
}
