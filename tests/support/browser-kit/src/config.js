import { defineConfig } from '@playwright/test';
import { findHeadlessShell, launchOptions } from './find-browser.js';

/**
 * The Playwright settings that all workspaces share. Tests are `tests/*.spec.ts`.
 *
 * @example
 * export default browserConfig({ use: { viewport: { width: 1280, height: 800 } } });
 *
 * @param {import('@playwright/test').PlaywrightTestConfig} overrides
 */
export function browserConfig(overrides = {}) {
  return defineConfig(
    {
      testDir: 'tests',
      testMatch: '**/*.spec.{js,ts}',
      forbidOnly: Boolean(process.env.CI),
      reporter: 'list',
      // Turbo already runs a workspace on each core, so a test may have to wait for its turn.
      workers: 1,
      timeout: 90_000,
      expect: { timeout: 20_000 },
      use: { launchOptions: launchOptions(findHeadlessShell()), screenshot: 'only-on-failure' },
    },
    overrides,
  );
}
