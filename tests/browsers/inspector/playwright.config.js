import { bothBrowsers, browserConfig } from '@crosstore/browser-kit';

export default browserConfig({ projects: bothBrowsers });
