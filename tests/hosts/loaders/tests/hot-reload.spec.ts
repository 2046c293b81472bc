import { expect, test } from '@crosstore/browser-kit';
import {
  cpSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';

const repository = fileURLToPath(new URL('../../../..', import.meta.url));
let root, server;

test.beforeEach(async () => {
  root = realpathSync(mkdtempSync(join(tmpdir(), 'hot-reload-')));
  cpSync(new URL('../hot-reload', import.meta.url), root, { recursive: true });
  symlinkSync(join(repository, 'node_modules'), join(root, 'node_modules'), 'junction');
  const guide = readFileSync(join(repository, 'docs/micro-frontends.md'), 'utf8');
  for (const [, code, name] of guide.matchAll(/^```tsx?\n(\/\/ (\S+)\n[^]*?)^```$/gm)) {
    writeFileSync(join(root, name), code);
  }
  writeFileSync(join(root, 'favicon.ico'), '');
  server = await createServer({
    root,
    configFile: false,
    logLevel: 'error',
    cacheDir: join(root, '.vite'),
    // A dependency that Vite finds later would reload the page.
    optimizeDeps: {
      noDiscovery: true,
      include: ['react', 'react/jsx-dev-runtime', 'react-dom/client'],
    },
    server: {
      host: '127.0.0.1',
      port: 0,
      fs: { allow: [root, repository] },
      // The watcher otherwise drops a change that comes within 50 ms of the last.
      watch: { awaitWriteFinish: { stabilityThreshold: 100, pollInterval: 20 } },
    },
  });
  await server.listen();
});
test.afterEach(async () => {
  await server.close();
  rmSync(root, { recursive: true });
});

async function open(page) {
  const connected = page.waitForEvent('console', (line) => line.text() === '[vite] connected.');
  await page.goto(server.resolvedUrls.local[0]);
  await connected;
}

async function edit(page, from, to) {
  const file = join(root, 'hot-model.ts');
  const code = readFileSync(file, 'utf8');
  expect(code).toContain(from);
  const updates = await page.evaluate('updates');
  writeFileSync(file, code.replace(from, to));
  await expect.poll(() => page.evaluate('updates')).toBeGreaterThan(updates);
}

/** Each call adds a line of its own, whose quantity shows which action made it. */
const add = (page) => page.evaluate('cart.actions.add(crypto.randomUUID())');
const quantities = (page) => page.evaluate('cart.get().map((line) => line.quantity)');

test('an edited action takes effect, the state stays, and nothing piles up', async ({ page }) => {
  const logs = [];
  page.on('console', (line) => /^\d+ lines$/.test(line.text()) && logs.push(line.text()));
  await open(page);
  await page.getByRole('button').click();
  for (const quantity of [2, 3, 4]) {
    await edit(page, `+ ${quantity - 1} }`, `+ ${quantity} }`);
    await add(page);
  }
  expect(await quantities(page)).toEqual([1, 2, 3, 4]);
  await expect(page.getByRole('button')).toHaveText('Add (1)');

  // An interceptor that was left behind would keep the lower limit.
  await edit(page, 'slice(0, 50)', 'slice(0, 3)');
  await add(page);
  expect(await quantities(page)).toEqual([1, 2, 3]);
  await edit(page, 'slice(0, 3)', 'slice(0, 50)');
  await add(page);
  expect(await quantities(page)).toEqual([1, 2, 3, 4]);

  await expect.poll(() => logs).toEqual([1, 2, 3, 4, 3, 4].map((count) => `${count} lines`));
  expect(await page.evaluate('provided')).toEqual([true]);
});

test('a store that is saved with the signal is saved once for each write', async ({ page }) => {
  const file = join(root, 'hot-model.ts');
  const saving = `
    import { persist } from '@crosstore/core/persist';
    persist(lines, { key: 'cart', signal });
  `;
  writeFileSync(file, readFileSync(file, 'utf8').replace('provide(cart', `${saving} provide(cart`));
  await open(page);
  await add(page);
  for (const quantity of [2, 3]) {
    await edit(page, `+ ${quantity - 1} }`, `+ ${quantity} }`);
  }
  await page.evaluate(() => {
    const { setItem } = Storage.prototype;
    globalThis.saves = [];
    Storage.prototype.setItem = function (key, text) {
      globalThis.saves.push(key);
      setItem.call(this, key, text);
    };
  });
  await add(page);
  expect(await page.evaluate('saves')).toEqual(['cart', expect.stringContaining('cart.change.')]);
  await page.reload();
  await page.waitForFunction('window.cart');
  expect(await quantities(page)).toEqual([1, 3]);
});
