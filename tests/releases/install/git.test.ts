import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { root } from '../../../scripts/commands.js';
import { copySources } from '../../../scripts/copy-sources.js';
import { loadableEntries } from '../../../scripts/packages.js';
import { compile, createProject, pinned, run, runApp, temporaryFolder } from './project';

const folder = temporaryFolder();
const project = join(folder, 'project');

beforeAll(async () => {
  // A repository of the files as they stand, so that uncommitted edits are tested too.
  const repository = join(folder, 'repository');
  copySources(root, repository);
  const git = (...args) =>
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--quiet', '--no-gpg-sign', '--message=Test');

  await createProject(
    project,
    [
      `git+${pathToFileURL(repository)}`,
      ...['typescript', 'svelte', 'solid-js', 'yjs'].map(pinned),
    ],
    (code) => code.replaceAll('@crosstore/core', 'crosstore').replaceAll('@crosstore', 'crosstore'),
  );
  await compile(project, 'typescript', '--skipLibCheck', 'app.mts', 'app.cts');
});

test.each(['app.mjs', 'app.cjs'])('React and Vue share a store in %s', async (file) => {
  expect(await runApp(project, file)).toBe('React 11 Vue 11 1');
});

test('passes publint', async () => {
  const installed = join(project, 'node_modules', 'crosstore');
  expect(await run(folder, 'publint', installed, '--strict', '--pack=false')).toContain('All good');
});

test('has the right types under every module resolution', async () => {
  // `npm pack` would run `prepare`, which needs the repository.
  await run(folder, 'tar', '-czf', 'installed.tgz', '-C', 'project/node_modules', 'crosstore');
  expect(await run(folder, 'attw', 'installed.tgz')).toContain('No problems found');
});

test.each(loadableEntries)('$rootSubpath exports what $specifier does', async (entry) => {
  const name = JSON.stringify(`crosstore${entry.rootSubpath.slice(1)}`);
  const code = `import(${name}).then((esm) =>
    console.log(JSON.stringify([esm, require(${name})].map((all) => Object.keys(all).sort()))))`;
  const names = Object.keys(await import(entry.specifier)).sort();
  expect(JSON.parse(await run(project, process.execPath, '--eval', code))).toEqual([names, names]);
});
