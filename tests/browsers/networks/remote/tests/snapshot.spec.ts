import { expect } from '@crosstore/browser-kit';
import { createStore } from '@crosstore/core';
import { withoutScope } from '@crosstore/core/server';
import { test } from './site';

const generateKeys = () => crypto.subtle.generateKey('Ed25519', true, ['sign', 'verify']);
const bytesOf = async (buffer) => [...new Uint8Array(await buffer)];

test('a page loads a snapshot that Node signed, and an altered one changes nothing', async ({
  page,
  origin,
}) => {
  const { exportSnapshot } = await import('../../dist/snapshot.js');
  const stores = { credit: createStore(10), seen: createStore(new Map([['tea', new Date(0)]])) };
  const sign = async ({ privateKey }) =>
    bytesOf((await withoutScope(() => exportSnapshot(stores, privateKey))).arrayBuffer());
  const keys = await generateKeys();
  const file = await sign(keys);

  await page.goto(`${await origin()}/poll.html`);
  await page.evaluate(
    async (raw) => {
      app.key = await crypto.subtle.importKey('raw', Uint8Array.from(raw), 'Ed25519', true, [
        'verify',
      ]);
      app.stores = { credit: app.createStore(0), seen: app.createStore(new Map()) };
      app.stores.credit.set(1);
    },
    await bytesOf(crypto.subtle.exportKey('raw', keys.publicKey)),
  );
  const load = (bytes) =>
    page.evaluate(async (bytes) => {
      const { stores, snapshot, key } = app;
      const file = new Blob([Uint8Array.from(bytes)]);
      const problem = await snapshot.importSnapshot(stores, file, key).catch(String);
      return [problem, stores.credit.get(), [...stores.seen.get()]];
    }, bytes);

  const richer = Buffer.from(
    Buffer.from(file).toString('latin1').replace('[10]', '[99]'),
    'latin1',
  );
  const refused = [
    [...richer],
    file.with(0, file[0] ^ 1),
    file.slice(0, -1),
    [],
    await sign(await generateKeys()),
  ];
  for (const bytes of refused) {
    expect(await load(bytes)).toEqual([expect.stringContaining('was altered'), 1, []]);
  }
  expect(await load(file)).toEqual([undefined, 10, [['tea', new Date(0)]]]);
});
