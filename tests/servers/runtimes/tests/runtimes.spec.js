import { createApp, findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@playwright/test';

test.describe.configure({ mode: 'serial' });

let app;
test.beforeAll(async () => {
  app = await createApp(new URL('../project', import.meta.url), {
    latest: ['workerd', 'bun', 'deno'],
  });
  // With Wrangler's conditions.
  await app.run(
    'esbuild worker.js --bundle --format=esm --conditions=workerd,worker,browser "--external:node:*" --outfile=bundle.js',
  );
});

const workerd = (config) =>
  `workerd serve workerd.capnp ${config} --socket-addr http=127.0.0.1:$PORT`;
const commands = {
  workerd: workerd('current'),
  'workerd at an older date, with nodejs_als': workerd('older'),
  Bun: 'DO_NOT_TRACK=1 bun bun.js',
  Deno: 'DENO_NO_UPDATE_CHECK=1 DENO_DIR=.deno deno run --allow-net=127.0.0.1 --allow-env deno.js',
};

const isOwn = (html, name) => textOf(html, 'seen') === `${name}, ${name} at 0, orders of ${name}`;

for (const [runtime, command] of Object.entries(commands)) {
  test(`${runtime}: 200 visitors see their own data, and without a scope another's`, async () => {
    const server = await app.start(command);
    try {
      expect(await findWrongResponses(server.url, isOwn)).toEqual([]);
      expect(server.output()).not.toContain('Crosstore');

      const visit = (name) =>
        fetch(`${server.url}/unscoped`, { headers: { cookie: `visitor=${name}` } });
      await visit('Ada');
      expect(await (await visit('Bo')).text()).toContain('Ada');
      await expect.poll(server.output).toContain('"visitor" was written outside every scope');
    } finally {
      await server.stop();
    }
  });
}
