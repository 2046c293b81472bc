import { bothBrowsers, browserConfig } from '@crosstore/browser-kit';

const [chromium, firefox] = bothBrowsers;

// The tests of frames need Playwright's handles on them.
export default browserConfig({
  testDir: '.',
  projects: [chromium, { ...firefox, testIgnore: 'frames.spec.ts' }],
});
