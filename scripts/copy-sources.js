import { cpSync } from 'node:fs';
import { basename } from 'node:path';

const GENERATED = [
  'node_modules',
  'dist',
  '.git',
  '.turbo',
  '.svelte-kit',
  '.astro',
  '.next',
  '.nuxt',
  '.output',
  'test-results',
];

/** Copies a folder as it stands, without what installing, building and testing have put there. */
export function copySources(from, to) {
  cpSync(from, to, { recursive: true, filter: (path) => !GENERATED.includes(basename(path)) });
}
