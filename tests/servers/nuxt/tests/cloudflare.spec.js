import { createApp, findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import { createProofApp, ownData } from '@crosstore/integration-suite';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nuxt } from './nuxt.js';

const FOR_CLOUDFLARE = { NITRO_PRESET: 'cloudflare_module' };
// From 2026-08-04 on, Workers have Node's modules without a flag.
const DATE = '2026-01-01';

test('without nodejs_compat the build fails, and names the setting', async () => {
  const example = new URL('../../../../examples/nuxt', import.meta.url);
  const app = await createApp(example, { latest: nuxt.latest });
  await expect(app.run('npm run build', FOR_CLOUDFLARE)).rejects.toThrow(
    /Crosstore: .* nodeCompat: true .* nodejs_compat/,
  );
});

test('with nodejs_compat, visitors in workerd see their own data', async () => {
  const app = await createProofApp(nuxt);
  const wrangler = { compatibility_date: DATE, compatibility_flags: ['nodejs_compat'] };
  writeFileSync(join(app.folder, 'wrangler.json'), JSON.stringify(wrangler));
  await app.run('npm run build', FOR_CLOUDFLARE);
  const workerd = await createApp(new URL('../workerd', import.meta.url), { latest: ['workerd'] });
  const commandFor = (flags, port) => {
    const folder = join(app.folder, '.output/server');
    writeFileSync(join(folder, 'workerd.capnp'), configFor(folder, flags));
    return `workerd serve ${folder}/workerd.capnp --socket-addr http=127.0.0.1:${port}`;
  };

  const server = await workerd.start(commandFor(wrangler.compatibility_flags, '$PORT'));
  const checks = {
    '/proof/api': (text, name) => text === name,
    '/proof/page': (html, name) =>
      textOf(html, 'summary') === ownData(name) &&
      html.match(/visitor-\d+/g).every((each) => each === name),
    '/proof/cached/isr': (html) => textOf(html, 'trail') === 'isr' && !html.includes('visitor-'),
    '/proof/cached/isr/_payload.json': (text) => /trail/.test(text) && !text.includes('visitor-'),
    '/proof/cached/context': (html) =>
      textOf(html, 'trail') === 'context' && !html.includes('visitor-'),
  };
  try {
    for (const [path, isRight] of Object.entries(checks)) {
      const wrong = await findWrongResponses(server.url + path, isRight, { visitors: 30 });
      expect(wrong.slice(0, 1)).toEqual([]);
    }
  } finally {
    await server.stop();
  }

  // A Worker that is deployed without the flag does not start.
  await expect(workerd.run(commandFor([], 0))).rejects.toThrow('No such module "node:');
});

function configFor(folder, flags) {
  const files = readdirSync(folder, { recursive: true });
  const chunks = files.filter((file) => file.endsWith('.mjs') && file !== 'index.mjs');
  const modules = ['index.mjs', ...chunks].map(
    (file) => `(name = "${file}", esModule = embed "${file}")`,
  );
  return `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "app", worker = (
    modules = [${modules}],
    compatibilityDate = "${DATE}",
    compatibilityFlags = ${JSON.stringify(flags)},
  ))],
  sockets = [(name = "http", http = (), service = "app")],
);`;
}
