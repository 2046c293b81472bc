// Yjs's own WebSocket server, on loopback. It keeps documents in memory, and tells its parent the port.
import { WebSocketServer } from 'ws';
import { setupWSConnection } from 'y-websocket-server/bin/utils';

const server = new WebSocketServer({ host: '127.0.0.1', port: Number(process.argv[2]) });
server.on('connection', setupWSConnection);
server.on('listening', () => process.send(server.address().port));
process.on('message', () => server.clients.forEach((client) => client.terminate()));
process.on('disconnect', () => process.exit());
