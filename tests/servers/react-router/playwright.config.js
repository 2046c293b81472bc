import { browserConfig } from '@crosstore/browser-kit';

// A file's set-up installs and builds an app.
export default browserConfig({ timeout: 600_000 });
