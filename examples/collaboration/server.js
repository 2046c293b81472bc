// Serves the built pages and Yjs's own WebSocket server, on one loopback port.
import { preview } from 'vite';
import { WebSocketServer } from 'ws';
import { setupWSConnection } from 'y-websocket-server/bin/utils';

const site = await preview({
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4178) },
});

const { port } = site.httpServer.address();
const ownOrigins = [`http://127.0.0.1:${port}`, `http://localhost:${port}`];
const sockets = new WebSocketServer({
  server: site.httpServer,
  // Whoever connects can read and change the board, and any site may try. Check users here too.
  verifyClient: ({ origin }) => ownOrigins.includes(origin),
});
sockets.on('connection', setupWSConnection);

site.printUrls();
