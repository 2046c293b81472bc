import { browserConfig } from '@crosstore/browser-kit';

// As tall as the page: Chromium does not paint an iframe from another origin while it is out of view.
export default browserConfig({ testDir: '.', use: { viewport: { width: 1344, height: 997 } } });
