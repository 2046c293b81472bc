import { createServer } from 'node:http';
import { handler } from './dist/handler.js';

const server = createServer(handler).listen(Number(process.env.PORT ?? 0), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}/`);
});
