export { expect } from '@playwright/test';
export { browserConfig } from './config.js';
export { findBrowser, launchOptions } from './find-browser.js';
export { bothBrowsers, crossBrowserTest, expectOutput } from './firefox.js';
export { test } from './fixtures.js';
export { serve } from './serve.js';
export { startExample } from './start-example.js';
