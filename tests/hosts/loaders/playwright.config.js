import { browserConfig } from '@crosstore/browser-kit';

export default browserConfig();
