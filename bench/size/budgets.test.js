import { describe, expect, test } from 'vitest';
import { loadableEntries } from '../../scripts/packages.js';
import { budgets } from './budgets.js';
import { bundle, measure } from './measure.js';

test.each(budgets)('$name: at most $limit bytes', async (budget) => {
  expect(await measure(budget)).toBeLessThanOrEqual(budget.limit);
});

// These two run in the build, and never reach a page.
const bundledEntries = loadableEntries.filter(({ id }) => id !== 'astro' && id !== 'nuxt');

describe.each(bundledEntries)('$specifier', ({ specifier }) => {
  // `sideEffects: false` would hide a statement that cannot be dropped, until a sibling is imported.
  test('adds nothing but the shared runtime while no export is imported', async () => {
    const code = await bundle(`import '${specifier}';`, { plugins: [keepEveryModule] });
    const rest = code
      .replace(/import[^;"]*"[^"]+";|"use client";/g, '')
      .replace(/var \w+=globalThis\[Symbol\.for\("crosstore"\)\]\?\?=[^{]*\{[^}]*\};/, '');
    expect(rest.trim()).toBe('');
  });
});

const keepEveryModule = {
  name: 'keep-every-module',
  setup(build) {
    build.onResolve({ filter: /./ }, async ({ path, pluginData, ...from }) => {
      if (pluginData) return undefined;
      if (!/^(\.|@crosstore\/)/.test(path)) return { path, external: true };
      const { kind, resolveDir } = from;
      const found = await build.resolve(path, { kind, resolveDir, pluginData: true });
      return { path: found.path, errors: found.errors, sideEffects: true };
    });
  },
};
