import { defineConfig } from 'vitest/config';
import { testsMatching } from './test/find-tests.ts';

export default defineConfig(({ mode }) => ({
  test: {
    execArgv: ['--expose-gc'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // It ships as TypeScript.
    server: { deps: { inline: ['reactive-framework-test-suite'] } },
    ...(mode === 'soak' && {
      include: testsMatching(/\/test\/soak'/).map((file) => `src/${file}`),
      env: { SOAK: '1' },
      testTimeout: 600_000,
    }),
  },
}));
