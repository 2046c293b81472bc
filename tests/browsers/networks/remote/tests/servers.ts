// The servers around the recipes. All of them listen on loopback.

import { Aedes } from 'aedes';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { createWebSocketStream, WebSocketServer } from 'ws';

const portOf = (server) => (server.address() as AddressInfo).port;

/** Runs a module in a Node process of its own, and waits for the first thing that it prints. */
export async function startNode(code: string) {
  const child = spawn(process.execPath, ['--input-type=module', '--eval', code], {
    cwd: new URL('../../dist', import.meta.url),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [output] = await Promise.race([once(child.stdout, 'data'), exited]);
  if (child.exitCode !== null) throw new Error('The server did not start.');
  return { output: String(output), kill: () => (child.kill('SIGKILL'), exited) };
}

/** A broker for Node over TCP, and for pages over WebSocket. It refuses the first connection. */
export async function startBroker() {
  let connections = 0;
  const broker = await Aedes.createBroker({
    authenticate: (_client, _user, _password, done) => done(null, connections++ > 0),
  });
  /** The types of message that all pages were sent. */
  const broadcast = new Set<string>();
  broker.on('publish', ({ topic, payload }) => {
    if (topic === 'poll/state') broadcast.add(JSON.parse(String(payload)).type);
  });
  const tcp = createServer(broker.handle).listen(0, '127.0.0.1');
  const web = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  web.on('connection', (socket) => broker.handle(createWebSocketStream(socket)));
  await Promise.all([once(tcp, 'listening'), once(web, 'listening')]);
  return {
    broadcast,
    tcpPort: portOf(tcp),
    webPort: portOf(web),
    stop: () => [broker.close(), tcp.close(), web.close()],
  };
}

/** A TCP relay to a port. After `cut`, new connections wait until `restore` names a port again. */
export async function startRelay(port: number) {
  const sockets = new Set<Socket>();
  const waiting: Socket[] = [];
  let target: number | undefined = port;

  const track = (socket: Socket) => (sockets.add(socket), socket.on('error', () => {}));
  const forward = (near: Socket) => {
    const far = track(connect(target!, '127.0.0.1'));
    near.pipe(far).pipe(near);
  };
  const server = createServer((socket) =>
    target ? forward(track(socket)) : waiting.push(track(socket)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const cut = () => {
    target = undefined;
    for (const socket of sockets) socket.destroy();
    sockets.clear();
  };
  return {
    url: `ws://127.0.0.1:${portOf(server)}`,
    cut,
    restore(next = port) {
      target = next;
      waiting.splice(0).forEach(forward);
    },
    stop: () => [cut(), server.close()],
  };
}
