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
const bun = 'DO_NOT_TRACK=1 bun';
const deno = 'DENO_NO_UPDATE_CHECK=1 DENO_DIR=.deno deno run --allow-net=127.0.0.1 --allow-env';

// Only `node:http` announces its requests. Elsewhere a missing scope shows at `dehydrateStores`.
const [atWrite, atPayload] = ['"visitor" was written during a request', 'dehydrateStores() was'];
const servers = {
  workerd: [workerd('current'), atPayload],
  'workerd at an older date, with nodejs_als': [workerd('older'), atPayload],
  'Bun.serve': [`${bun} bun.js`, atPayload],
  'Deno.serve': [`${deno} deno.js`, atPayload],
  "Bun's node:http": [`${bun} node-http.js`, atWrite],
  "Deno's node:http": [`${deno} node-http.js`, atWrite],
};

const isOwn = (html, name) => textOf(html, 'seen') === `${name}, ${name} at 0, orders of ${name}`;

for (const [runtime, [command, refusal]] of Object.entries(servers)) {
  test(`${runtime}: 200 visitors see their own data, and without a scope an error`, async () => {
    const server = await app.start(command);
    try {
      expect(await findWrongResponses(server.url, isOwn)).toEqual([]);
      expect(server.output()).not.toContain('Crosstore');

      const unscoped = await fetch(`${server.url}/unscoped`, {
        headers: { cookie: 'visitor=Ada' },
      });
      expect(await unscoped.text()).toContain(refusal);
    } finally {
      await server.stop();
    }
  });
}
