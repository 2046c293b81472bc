import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';

/**
 * Serves a folder on a free loopback port. Each call is a new origin.
 *
 * @example
 * const site = await serve(new URL('../dist', import.meta.url));
 * await page.goto(site.url);
 * await site.stop();
 *
 * @param {string | URL} folder
 * @returns {Promise<{ url: string, stop(): Promise<void> }>} `url` has no trailing slash.
 */
export async function serve(folder) {
  const files = sirv(folder instanceof URL ? fileURLToPath(folder) : folder, { dev: true });
  const server = createServer((request, response) => {
    // Remotes are loaded as modules from other origins.
    response.setHeader('Access-Control-Allow-Origin', '*');
    files(request, response, () => {
      // Browsers ask for an icon unprompted, and log an error when there is none.
      response.writeHead(request.url === '/favicon.ico' ? 204 : 404).end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${port}`,
    async stop() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
