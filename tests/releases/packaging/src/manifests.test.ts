import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { describe, expect, test } from 'vitest';
import { root } from '../../../../scripts/commands.js';
import { entryFields } from '../../../../scripts/entry-fields.js';
import { packages, readManifest } from '../../../../scripts/packages.js';

const sideEffects = {
  next: ['pages', 'register', 'register.edge-light'].flatMap((name) => [
    `./dist/${name}.js`,
    `./dist/${name}.cjs`,
  ]),
};
const metaFrameworks = ['astro', 'next', 'nuxt'];

describe.each(packages)('$manifest.name', ({ id, folder, manifest }) => {
  test('passes publint', async () => {
    const { messages, pkg } = await publint({ pkgDir: folder, strict: true, pack: 'npm' });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  });

  test('has the right types under every module resolution', () => {
    const { status, stdout, stderr } = spawnSync('attw', ['--pack', folder], { encoding: 'utf8' });
    expect(status, stdout + stderr).toBe(0);
  });

  test('has its own README, the licence, and its metadata', () => {
    const text = (...path) => readFileSync(join(...path), 'utf8');
    expect(text(folder, 'README.md')).toContain(`# ${manifest.name}`);
    expect(text(folder, 'LICENSE')).toBe(text(root, 'LICENSE'));
    expect(manifest).toMatchObject({
      description: expect.stringMatching(/\w/),
      keywords: expect.arrayContaining(['store']),
      license: 'MIT',
      engines: readManifest(root).engines,
      publishConfig: { access: 'public' },
    });
    expect(manifest.sideEffects).toEqual(sideEffects[id] ?? false);
  });
});

test.each(entryFields)('$folder is up to date with `npm run entries`', ({ folder, fields }) => {
  const { exports, typesVersions } = readManifest(folder);
  expect({ exports, typesVersions }).toEqual(fields);
});

describe('the root package', () => {
  const manifest = readManifest(root);
  const union = (field) => Object.assign({}, ...packages.map((each) => each.manifest[field]));

  test('has their side effects', () => {
    const files = Object.entries(sideEffects).flatMap(([id, paths]) =>
      paths.map((path) => path.replace('./dist', `./dist/${id}`)),
    );
    expect(manifest.sideEffects).toEqual(files);
  });

  test('needs what they need, and no framework in particular', () => {
    const { '@crosstore/core': _core, ...dependencies } = union('dependencies');
    expect(manifest.dependencies).toEqual(dependencies);
    // Their ranges are narrow, and npm would refuse core itself to an app on another version.
    const peers = Object.entries(union('peerDependencies')).map(([name, range]) => [
      name,
      metaFrameworks.includes(name) ? '*' : range,
    ]);
    expect(manifest.peerDependencies).toEqual(Object.fromEntries(peers));
    for (const peer of Object.keys(manifest.peerDependencies)) {
      expect(manifest.peerDependenciesMeta[peer]).toEqual({ optional: true });
    }
  });
});
