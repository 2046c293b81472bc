import { createApp } from '@crosstore/app-kit';
import { test } from '@crosstore/browser-kit';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readManifest } from '../../../../scripts/packages.js';
import { ownPackagesOf } from '../../../../scripts/standalone.js';

const example = new URL('../../../../examples/next', import.meta.url);

/** A copy of the example, with overlays/common and one more overlay, on the project's Next.js. */
export async function createNextApp(overlay, { withShop = false, withProxy = true } = {}) {
  const { version, bundler } = test.info().project.metadata;
  const app = await createApp(example, {
    overlays: ['common', overlay].map((name) => new URL(`../overlays/${name}`, import.meta.url)),
    latest: ['next', 'react', 'react-dom'],
  });
  if (!withShop) rmSync(join(app.folder, 'app/(shop)'), { recursive: true });
  if (withProxy) {
    // In Next.js 15 it runs on the Edge runtime.
    const file = version === '15' ? 'middleware.js' : 'proxy.js';
    writeFileSync(
      join(app.folder, file),
      "import proxy from './proof/proxy'; export default proxy;\n",
    );
  }
  if (version) await installVersion(app, version);
  // Where `CI` is set, a build that finds no such folder warns that nothing is cached.
  mkdirSync(join(app.folder, '.next/cache'), { recursive: true });

  const flag = version === '15' && bundler === 'webpack' ? '' : `--${bundler}`;
  return {
    ...app,
    build: (env) => app.run(`npm run build -- ${flag}`, env),
    // A busy server would close a connection as idle just when the next request comes over it.
    start: (env) => app.start('npm start -- --keepAliveTimeout 600000', env),
    startDev: () => app.start(`npm run dev -- ${flag}`),
  };
}

/** The version may be outside the package's peer range: a pass is what widens that. */
async function installVersion(app, version) {
  const manifest = readManifest(app.folder);
  for (const [name, path] of ownPackagesOf(fileURLToPath(example))) {
    manifest.dependencies[name] = `file:${path}`;
  }
  manifest.dependencies.next = version;
  // These versions are older than TypeScript 6.
  manifest.devDependencies.typescript = '5';
  for (const name of ['node_modules', 'package-lock.json', 'package.json']) {
    rmSync(join(app.folder, name), { recursive: true });
  }
  writeFileSync(join(app.folder, 'package.json'), JSON.stringify(manifest));
  await app.run('npm install --include=dev --force --prefer-offline');
  console.log(`Testing next ${readManifest(join(app.folder, 'node_modules/next')).version}`);
}

/** What the proof's pages show to a visitor who sees only their own data. */
export const ownData = (name) => `${name} | ${name} | ${name} | orders of ${name}`;

/** Opens a page, and waits until React has taken over the element. */
export async function open(page, url, selector) {
  await page.goto(url);
  await page.waitForFunction(
    (element) => Object.keys(element).some((key) => key.startsWith('__reactProps')),
    await page.waitForSelector(selector),
  );
}
