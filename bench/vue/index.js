import { compareInBrowser } from '../support/browser.js';

await compareInBrowser('Vue', new URL('page.js', import.meta.url), 'Pinia');
