import { defineConfig } from 'vitest/config';
import { codeBlockModules } from './code-blocks.ts';

export default defineConfig({
  plugins: [codeBlockModules()],
  test: { testTimeout: 60_000 },
});
