import { createServer } from 'node:http';
import process from 'node:process';
import { handle } from './handler.js';

createServer(async ({ url, headers }, response) => {
  const answer = await handle(new Request(`http://127.0.0.1${url}`, { headers }));
  response.writeHead(answer.status).end(await answer.text());
}).listen(Number(process.env.PORT), '127.0.0.1');
