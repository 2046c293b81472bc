import { test as base } from '@playwright/test';
import { PageProblems } from './page-problems.js';

/** @type {typeof base.extend<{ problems: PageProblems }>} */
const extend = base.extend;

/**
 * Playwright's `test`, failing on any console error, warning or uncaught error that the test did
 * not announce.
 *
 * @example
 * test('reports a full storage', async ({ page, problems }) => {
 *   problems.expect(/quota/);
 * });
 */
export const test = extend({
  problems: [
    async ({ context }, use) => {
      const problems = new PageProblems();
      problems.watch(context);
      await use(problems);
      await problems.verify();
    },
    { auto: true },
  ],
});
