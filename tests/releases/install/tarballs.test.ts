import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { entries, packages } from '../../../scripts/packages.js';
import { compile, createProject, installIn, pinned, run, runApp, temporaryFolder } from './project';

// 5.4 brought `NoInfer`, so it is the oldest that the declarations can serve.
const compilers = { 'typescript-5': '5.4.5', 'typescript-6': '6.0', 'typescript-7': '7.1' };
const folder = temporaryFolder();
const project = join(folder, 'project');

beforeAll(async () => {
  for (const each of packages) await run(each.folder, 'npm', 'pack', '--pack-destination', folder);
  await createProject(project, [
    ...readdirSync(folder).map((tarball) => join(folder, tarball)),
    ...Object.entries(compilers).map(([alias, version]) => `${alias}@npm:typescript@${version}`),
    ...['svelte', 'solid-js', 'yjs'].map(pinned),
  ]);
  await compile(project, 'typescript-6', '--skipLibCheck', 'app.mts', 'app.cts');
});

test.each(['app.mjs', 'app.cjs'])('React and Vue share a store in %s', async (file) => {
  expect(await runApp(project, file)).toBe('React 11 Vue 11 1');
});

test.each(Object.keys(compilers))(
  '%s accepts the declarations of every entry',
  async (compiler) => {
    const code = entries.map(({ specifier }, at) => `export * as entry${at} from '${specifier}';`);
    for (const file of ['all.mts', 'all.cts']) writeFileSync(join(project, file), code.join('\n'));
    const files = ['app.mts', 'app.cts', 'all.mts', 'all.cts'];
    const output = await compile(project, compiler, '--noEmit', '--listFiles', ...files).catch(
      (error) => error.message,
    );
    // Declarations are checked too, and what is wrong inside a framework's own is not ours to fail on.
    const ours = /^(?!node_modules\/(?!@crosstore\/)).*error TS/;
    expect(output.split('\n').filter((line) => ours.test(line))).toEqual([]);
    expect(output).toContain('@crosstore/core/dist/persist.d.cts');
  },
);

describe('CommonJS', () => {
  let specifiers: string[];
  beforeAll(() => {
    // A meta-framework's package has its own tests, where that framework is installed.
    const isInstalled = (name) => existsSync(join(project, 'node_modules', name));
    specifiers = packages
      .filter(({ manifest }) => Object.keys(manifest.peerDependencies ?? {}).every(isInstalled))
      .flatMap(({ id }) => entries.filter((entry) => entry.id === id))
      .map(({ specifier }) => specifier);
    expect(specifiers).toContain('@crosstore/core/persist');
    writeFileSync(join(project, 'entries.json'), JSON.stringify(specifiers));
  });

  test('every entry loads on a Node that cannot require ES modules, if its framework does', async () => {
    const code = `for (const name of [...require('./entries.json'), 'svelte']) {
      try { require(name); } catch { console.log(name); }
    }`;
    const failed = await run(
      project,
      process.execPath,
      '--no-experimental-require-module',
      '-e',
      code,
    );
    expect(failed.split('\n')).toEqual(['@crosstore/svelte', 'svelte']);
  });

  test.each([29, 30])(
    'Jest %i runs every entry and the guide under node and jsdom',
    async (major) => {
      // Inside the project, so that it finds our packages there.
      const home = join(project, `jest-${major}`);
      mkdirSync(home);
      writeFileSync(join(home, 'package.json'), '{}');
      const tests = readFileSync(new URL('jest-user.cjs', import.meta.url), 'utf8');
      for (const environment of ['node', 'jsdom']) {
        const pragma = `/** @jest-environment ${environment} */`;
        writeFileSync(join(home, `${environment}.test.js`), `${pragma}\n${tests}`);
        writeFileSync(join(home, `guide.${environment}.test.js`), `${pragma}\n${guideForJest()}`);
      }
      await installIn(home, [`jest@${major}`, `jest-environment-jsdom@${major}`]);

      const report = await run(home, process.execPath, 'node_modules/jest/bin/jest.js', '--json');
      const inGuide = 2;
      expect(JSON.parse(report).numPassedTests).toBe(2 * (specifiers.length + 1 + inGuide));
    },
  );
});

/** The first example of docs/testing.md, changed as that page says and compiled to CommonJS. */
function guideForJest() {
  const guide = readFileSync(new URL('../../../docs/testing.md', import.meta.url), 'utf8');
  const [, example] = guide.match(/^```ts\n([^]*?)^```$/m);
  const code = example.replace("'vitest'", "'@jest/globals'").replace(/\bvi\b/g, 'jest');
  return transformSync(code, { loader: 'ts', format: 'cjs' }).code;
}
