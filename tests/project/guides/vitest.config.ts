import { defineConfig } from 'vitest/config';
import { writeCodeBlocks } from './code-blocks.ts';

// The blocks of the two pages on testing are test files themselves, and Vitest runs them as such.
writeCodeBlocks([
  'lists',
  'micro-frontends',
  'modelling',
  'other-frameworks',
  'recipes',
  'reference/recipes',
  'reference/testing',
  'testing',
]);

export default defineConfig({
  test: {
    include: ['**/*.test.{ts,tsx}'],
    testTimeout: 60_000,
    execArgv: ['--experimental-eventsource'],
  },
});
