// Serves the built shop, and the widget on a second origin. Each is told the other's address.
import { fileURLToPath } from 'node:url';
import { preview } from 'vite';

const host = '127.0.0.1';
const port = Number(process.env.PORT ?? 4173);
const origins = {};

// A port that is taken gives way to the next free one.
origins.shop = await serve('host', port);
origins.widget = await serve('widget', port && Number(new URL(origins.shop).port) + 1);

console.log(
  `\n  The shop: ${origins.shop}/ (its widget comes from port ${new URL(origins.widget).port})\n`,
);

async function serve(folder, port) {
  const server = await preview({
    root: fileURLToPath(new URL(folder, import.meta.url)),
    preview: { host, port },
    plugins: [
      { name: 'origins', configurePreviewServer: ({ middlewares }) => void middlewares.use(route) },
    ],
  });
  return `http://${host}:${server.httpServer.address().port}`;
}

function route(request, response, next) {
  if (request.headers.host?.split(':')[0] === 'localhost') {
    // To a browser that is a third origin, which neither side would talk to.
    const location = `http://${host}:${request.socket.localPort}${request.url}`;
    response.writeHead(307, { location }).end();
  } else if (request.url === '/origins.json') {
    response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' });
    response.end(JSON.stringify(origins));
  } else {
    next();
  }
}
