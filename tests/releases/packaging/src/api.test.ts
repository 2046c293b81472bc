import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { entries, loadableEntries } from '../../../../scripts/packages.js';
import { describeApi } from './describe-api';

const require = createRequire(import.meta.url);
const api = describeApi(
  Object.fromEntries(
    entries.map(({ specifier, folder, targets }) => [
      specifier,
      join(folder, targets.import.types),
    ]),
  ),
);

// After a deliberate change, run this file with `vitest --update`. A break needs an upgrade step.
test('the exported API is the recorded one', async () => {
  await expect(api).toMatchFileSnapshot('../api.snapshot.txt');
});

test('the exported API has no `any`', () => {
  expect(api.split('\n').filter((line) => /\bany\b/.test(line))).toEqual([]);
});

test('the exported API mentions no node of the graph', () => {
  expect(api).not.toMatch(/\bGraphNode\b/);
});

test.each(loadableEntries)(
  '$specifier exports the same from ESM and CJS',
  async ({ specifier }) => {
    expect(Object.keys(require(specifier)).sort()).toEqual(
      Object.keys(await import(specifier)).sort(),
    );
  },
);

test('an ESM and a CJS copy share one graph', async () => {
  const [esm, cjs] = [await import('@crosstore/core'), require('@crosstore/core')];
  expect(esm.createStore).not.toBe(cjs.createStore);
  const a = esm.shared('a', () => esm.createStore(0));
  const b = cjs.createStore(0);
  const sums = [];
  cjs
    .computed(() => cjs.shared('a', () => null).get() + b.get())
    .subscribe((sum) => sums.push(sum));
  esm.batch(() => [b.set(1), a.set(1)]);
  expect(sums).toEqual([0, 2]);
});
