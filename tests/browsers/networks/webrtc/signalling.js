// Runs y-webrtc's own signalling server, which has no setting for its address, on a free loopback port.
import { Server } from 'node:http';

const { listen } = Server.prototype;
Server.prototype.listen = function () {
  return listen.call(this, 0, '127.0.0.1', () => process.send(this.address().port));
};
await import(new URL('../bin/server.js', import.meta.resolve('y-webrtc')).href);
