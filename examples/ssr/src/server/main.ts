import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { clientFolder, reply, route } from './routes';

const serveFile = sirv(fileURLToPath(clientFolder));
const origin = (): string => `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

const server = createServer(async (request, response) => {
  const answer = await route(request, origin()).catch((error) => {
    console.error(error);
    return reply(500, 'Something went wrong on our side. Try again.');
  });
  if (answer) response.writeHead(answer.status, answer.headers).end(answer.body);
  else serveFile(request, response);
});

const port = Number(process.env.PORT ?? 4180);
server.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EADDRINUSE') throw error;
  console.error(`Port ${port} is in use. Stop what is using it, or set PORT to another number.`);
  process.exitCode = 1;
});
server.listen(port, '127.0.0.1', () => {
  console.log(`Fernleaf Tea is open at ${origin()}/`);
});
