export type { RemoteOptions } from './channel';
export { connectContract } from './connect';
export { serveContract, type ServeOptions } from './serve';
