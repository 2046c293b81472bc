import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/*.test.js'],
    execArgv: ['--expose-gc'],
    // As on a real server. React's development build also keeps a stack for each element.
    env: { NODE_ENV: 'production' },
    testTimeout: 180_000,
    server: { deps: { external: [/\/dist\//] } },
  },
});
