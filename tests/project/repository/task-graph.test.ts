import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { copySources } from '../../../scripts/copy-sources.js';

const root = fileURLToPath(new URL('../../..', import.meta.url));

// The edits are made in a copy, as other tasks are reading the checkout meanwhile.
let copy: string;
let before: ReturnType<typeof plan>;
beforeAll(() => {
  copy = mkdtempSync(join(tmpdir(), 'task-graph-'));
  copySources(root, copy);
  before = plan();
});
afterAll(() => rmSync(copy, { recursive: true }));

function plan() {
  const tasks = [
    'build',
    'lint',
    'lint:root',
    'lint:unused',
    'typecheck',
    'test',
    'test:browser',
    'test:install',
  ];
  const output = execFileSync(
    process.execPath,
    [join(root, 'node_modules/turbo/bin/turbo'), 'run', ...tasks, '--dry=json'],
    {
      cwd: copy,
      env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1' },
      maxBuffer: 2 ** 28,
      stdio: 'pipe',
    },
  );
  return JSON.parse(output.toString()).tasks;
}

/** The tasks that Turbo would run again after an edit to the file. */
function rerunAfterEditing(file: string) {
  const path = join(copy, file);
  const text = readFileSync(path, 'utf8');
  writeFileSync(path, `${text}\n// edited\n`);
  const after = plan();
  writeFileSync(path, text);
  const known = new Set(before.map(({ taskId, hash }) => taskId + hash));
  return after.filter(
    ({ taskId, hash, command }) => command !== '<NONEXISTENT>' && !known.has(taskId + hash),
  );
}

/** The workspace, and all that depend on it according to their package.json. */
function withDependents(name: string) {
  const names = new Set([name]);
  for (const dependency of names) {
    for (const task of before) {
      const manifest = JSON.parse(readFileSync(join(copy, task.directory, 'package.json'), 'utf8'));
      if (dependency in { ...manifest.dependencies, ...manifest.devDependencies })
        names.add(task.package);
    }
  }
  return names;
}

const ids = (tasks) => tasks.map(({ taskId }) => taskId);

test('an edit in the Vue adapter reruns Vue and what depends on it, and nothing else', () => {
  const rerun = rerunAfterEditing('packages/vue/src/index.ts');
  const hasTask = (name: string) =>
    before.some((task) => task.package === name && task.command !== '<NONEXISTENT>');
  expect(new Set(rerun.map((task) => task.package))).toEqual(
    new Set([...withDependents('@crosstore/vue')].filter(hasTask)),
  );
  expect(ids(rerun)).toContain('@crosstore/example-micro-frontends#test:browser');
  expect(ids(rerun)).not.toContain('@crosstore/react#test');
});

test('an edit in core reruns the tests of every adapter', () => {
  expect(ids(rerunAfterEditing('packages/core/src/index.ts'))).toEqual(
    expect.arrayContaining(
      ['react', 'vue', 'svelte', 'solid'].map((name) => `@crosstore/${name}#test`),
    ),
  );
});

test('an edit in a test builds nothing', () => {
  const rerun = rerunAfterEditing('packages/core/src/runtime/graph/conformance.test.ts');
  expect(ids(rerun)).toContain('@crosstore/core#test');
  expect(rerun.filter(({ task }) => task === 'build')).toEqual([]);
});

test('an edit in the lint rules reruns every lint task', () => {
  const lint = before.filter(
    ({ task, command }) => /^lint(:root)?$/.test(task) && command !== '<NONEXISTENT>',
  );
  expect(ids(rerunAfterEditing('eslint.config.js'))).toEqual(expect.arrayContaining(ids(lint)));
});
