import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

// Bundlers drop directives silently, and a Server Component that imports the package then fails.
test.each(['index.js', 'index.cjs'])("dist/%s opens with 'use client'", (file) => {
  const code = readFileSync(new URL(`../dist/${file}`, import.meta.url), 'utf8');
  expect(code).toMatch(/^(['"]use strict['"];\s*)?['"]use client['"];/);
});
