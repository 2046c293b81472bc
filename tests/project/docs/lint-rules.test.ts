import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import { expect, onTestFinished, test } from 'vitest';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const eslint = new ESLint({ cwd: root });

async function rulesBroken(file: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath: join(root, file) });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ['packages/core/src/data/a.ts', '../runtime/graph/flush'],
  ['packages/core/src/runtime/protocol.ts', './graph/node'],
  ['packages/core/src/runtime/graph/a.ts', '../store/handle'],
  ['packages/core/src/runtime/store/a.ts', '../../writes/cause'],
  ['packages/core/src/writes/a.ts', '../replica/cell'],
  ['packages/core/src/writes/a.ts', '../persist/persist'],
  ['packages/core/src/replica/a.ts', '../features/field/field'],
  ['packages/core/src/features/undo/a.ts', '../field/field'],
  ['packages/core/src/features/undo/a.ts', '../../sync/sync'],
  ['packages/core/src/persist/a.ts', '../ssr/hydrate'],
  ['packages/core/src/url/a.ts', '../sync/sync'],
  ['packages/core/src/sync/a.ts', '../adapter/version'],
  ['packages/core/src/adapter/a.ts', '..'],
  ['packages/core/src/helpers/a.ts', '../data/plain'],
  ['packages/core/src/features/interop/a.ts', '@crosstore/react'],
  ['packages/vue/src/a.ts', 'react'],
  ['packages/vue/src/a.ts', '@crosstore/react'],
  ['packages/vue/src/a.ts', '@crosstore/core/src/graph/node'],
  ['packages/vue/src/a.ts', '../../core/src/index'],
  ['examples/micro-frontends/a.ts', '../../packages/core/src/index'],
])('%s may not import %s', async (file, specifier) => {
  for (const code of [`export * from '${specifier}';`, `await import('${specifier}');`]) {
    expect(await rulesBroken(file, code)).toEqual(['crosstore/import-direction']);
  }
});

test.each([
  ['packages/core/src/runtime/graph/a.ts', '../../data/plain'],
  ['packages/core/src/features/undo/deep/a.ts', '../stack'],
  ['packages/core/src/sync/a.ts', '../codec/codec'],
  ['packages/core/src/runtime/graph/a.test.ts', '../../index'],
  ['packages/svelte/src/a.ts', 'svelte/store'],
  ['packages/vue/src/a.ts', '@crosstore/core/adapter'],
  ['examples/micro-frontends/a.ts', '@crosstore/vue'],
])('%s may import %s', async (file, specifier) => {
  expect(await rulesBroken(file, `export * from '${specifier}';`)).toEqual([]);
});

test('the root entry may not reach a dependency, however far away', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'lint-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'feature'));
  writeFileSync(join(folder, 'feature/index.ts'), `export * from './inner';`);
  writeFileSync(join(folder, 'feature/inner.ts'), `export * from 'a-package';`);

  const { plugins, rules } = await eslint.calculateConfigForFile('packages/core/src/index.ts');
  const rule = 'crosstore/no-dependency';
  const [{ messages }] = await new ESLint({
    cwd: folder,
    overrideConfigFile: true,
    overrideConfig: { plugins: { crosstore: plugins.crosstore }, rules: { [rule]: rules[rule] } },
  }).lintText(`export * from './feature';`, { filePath: 'index.js' });
  expect(messages).toMatchObject([{ message: expect.stringContaining('imports "a-package"') }]);
});

test.each([
  ['a.vue', '<template><p v-for="n in 3">{{ n }}</p></template>', 'vue/require-v-for-key'],
  ['a.svelte', '{@html location.hash}', 'svelte/no-at-html-tags'],
  [
    'apps/catalogue/a.tsx',
    'export const A = ({ on }) => on && useThing();',
    'react-hooks/rules-of-hooks',
  ],
])('%s is held to the rules of its framework', async (file, code, rule) => {
  expect(await rulesBroken(`examples/micro-frontends/${file}`, code)).toEqual([rule]);
});

test("only data/kind.ts tests a value's kind with instanceof", async () => {
  const code = 'export const isMap = (value) => value instanceof Map;';
  expect(await rulesBroken('packages/core/src/sync/a.ts', code)).toEqual(['no-restricted-syntax']);
  expect(await rulesBroken('packages/core/src/data/kind.ts', code)).toEqual([]);
});
