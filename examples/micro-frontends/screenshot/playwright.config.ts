import { browserConfig } from '@crosstore/browser-kit';

export default browserConfig({ testDir: '.', use: { viewport: { width: 1344, height: 800 } } });
