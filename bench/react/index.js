import { compareInBrowser } from '../support/browser.js';

await compareInBrowser('React', new URL('page.js', import.meta.url), 'Zustand, selectors');
