import { browserConfig } from '@crosstore/browser-kit';

// Some tests build the app first.
export default browserConfig({ timeout: 300_000 });
