import { describe, expect, test } from 'vitest';
import { loadableEntries } from '../../scripts/packages.js';
import budgets from './budgets.json' with { type: 'json' };
import { bundle, sizeOf, sizeWith } from './measure.js';

const inBase = ['createStore', 'computed', 'batch'];
const base = await sizeWith();

test('createStore, computed and batch are within their budget', () => {
  expect(base).toBeLessThanOrEqual(budgets.base);
});

test("contract and React's useStore, all that a consumer ships, are within their budget", async () => {
  const app =
    "export { contract } from '@crosstore/core'; export { useStore } from '@crosstore/react';";
  expect(await sizeOf(app)).toBeLessThanOrEqual(budgets.consumer);
});

describe.each(loadableEntries)('$specifier', ({ specifier }) => {
  const added = budgets.added[specifier] ?? {};

  test('has a budget for each export', async () => {
    const names = Object.keys(await import(specifier)).filter((name) => !inBase.includes(name));
    expect(Object.keys(added).sort()).toEqual(names.sort());
  });

  test.each(Object.entries(added))('%s adds at most %i bytes', async (name, budget) => {
    expect((await sizeWith(specifier, name)) - base).toBeLessThanOrEqual(budget);
  });
});

// These two run in the build, and never reach a page.
const bundledEntries = loadableEntries.filter(({ id }) => id !== 'astro' && id !== 'nuxt');

describe.each(bundledEntries)('$specifier', ({ specifier }) => {
  // `sideEffects: false` would hide a statement that cannot be dropped, until a sibling is imported.
  test('adds nothing but the shared runtime while no export is imported', async () => {
    const code = await bundle(`import '${specifier}';`, { plugins: [keepEveryModule] });
    const rest = code
      .replace(/import[^;"]*"[^"]+";|"use client";/g, '')
      .replace(/var \w+=globalThis\[Symbol\.for\("crosstore"\)\]\?\?=\{[^}]*\};/, '');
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
