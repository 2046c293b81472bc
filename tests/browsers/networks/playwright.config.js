import { browserConfig, launchOptions } from '@crosstore/browser-kit';

const options = launchOptions();
const args = [...(options.args ?? []), '--allow-loopback-in-peer-connection'];

export default browserConfig({ testDir: '.', use: { launchOptions: { ...options, args } } });
