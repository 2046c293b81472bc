// Playwright needs a build of Firefox of its own, so Puppeteer drives the installed one. Tests that
// keep to what the two share (`newPage`, `goto`, `reload`, `evaluate`, `close`) run in both browsers.

import { EventEmitter } from 'node:events';
import { expect } from '@playwright/test';
import { findFirefox } from './find-browser.js';
import { test } from './fixtures.js';

/** For `browserConfig`. Tag a test `@chromium` if it needs what only Playwright has. */
export const bothBrowsers = [{ name: 'chromium' }, { name: 'firefox', grepInvert: /@chromium/ }];

/** @type {typeof test.extend<{}, { firefox: import('puppeteer-core').Browser | undefined }>} */
const extend = test.extend;

/** As `test`, but in the project `firefox` its `context` and `page` are Firefox's. */
export const crossBrowserTest = extend({
  firefox: [
    async ({}, use, { project }) => {
      if (project.name !== 'firefox') return use(undefined);
      const { launch } = await import('puppeteer-core');
      const firefox = await launch({ browser: 'firefox', executablePath: findFirefox() });
      await use(firefox);
      await firefox.close();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  async context({ context, firefox }, use) {
    if (!firefox) return use(context);
    const profile = await firefox.createBrowserContext();
    await use(/** @type {any} */ (asPlaywrightContext(profile)));
    await profile.close();
  },
});

/**
 * Waits until the `<output>` elements of a page or a frame, in either browser, have these texts.
 *
 * @param {{ evaluate(read: () => unknown): Promise<unknown> }} view
 * @param {...string} texts
 */
export async function expectOutput(view, ...texts) {
  const read = () => Array.from(document.querySelectorAll('output'), (it) => it.textContent);
  await expect.poll(() => view.evaluate(read)).toEqual(texts);
}

/**
 * Has `newPage`, and the events that `PageProblems` listens to.
 *
 * @param {import('puppeteer-core').BrowserContext} profile
 */
function asPlaywrightContext(profile) {
  const events = new EventEmitter();
  const newPage = async () => {
    const page = await profile.newPage();
    page.on('pageerror', (error) => events.emit('weberror', { error: () => error }));
    page.on('console', (message) =>
      events.emit('console', {
        type: () => message.type().replace(/^warn$/, 'warning'),
        text: () => message.text(),
        location: () => message.location(),
      }),
    );
    return page;
  };
  return Object.assign(events, { newPage });
}
