import { createApp } from '@crosstore/app-kit';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const example = new URL('../../../../examples/next', import.meta.url);

/** A copy of the example, with overlays/common and then one more overlay. */
export async function createNextApp(overlay, { withShop = false } = {}) {
  const app = await createApp(example, {
    overlays: ['common', overlay].map((name) => new URL(`../overlays/${name}`, import.meta.url)),
    latest: ['next', 'react', 'react-dom'],
  });
  if (!withShop) rmSync(join(app.folder, 'app/(shop)'), { recursive: true });
  // Where `CI` is set, a build that finds no such folder warns that nothing is cached.
  mkdirSync(join(app.folder, '.next/cache'), { recursive: true });
  return app;
}

/** What the proof's pages show to a visitor who sees only their own data. */
export const ownData = (name) => `${name} | ${name} | ${name} | orders of ${name}`;
