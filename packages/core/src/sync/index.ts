export { sync, type Sync, type SyncOptions } from './sync';
export {
  broadcastTransport,
  frameTransport,
  portTransport,
  type PortLike,
  type Transport,
  type TransportClient,
  type TransportConnection,
} from './transports';
