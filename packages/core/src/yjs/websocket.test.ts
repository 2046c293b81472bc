import { fork } from 'node:child_process';
import { once } from 'node:events';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { WebsocketProvider } from 'y-websocket';
import { device } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { field, patch } from '../index';

watchErrors();

const initial = { title: '', owner: '', list: ['first'], settings: { theme: 'light' } };
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });
let server;

/** A process of its own, so that a restart really forgets everything. */
async function startServer(wanted = 0) {
  const child = fork(new URL('../../test/yjs-server.js', import.meta.url), [String(wanted)]);
  const exited = once(child, 'exit');
  const [port] = await once(child, 'message');
  return {
    port,
    dropConnections: () => child.send('drop'),
    async stop() {
      child.kill();
      await exited;
    },
  };
}

beforeEach(async () => {
  server = await startServer();
  return () => server.stop();
});

function client(value = initial) {
  const { store, doc } = device(value);
  const provider = new WebsocketProvider(`ws://127.0.0.1:${server.port}`, 'room', doc, {
    WebSocketPolyfill: WebSocket as any,
    // Or the clients would reach each other without the server.
    disableBc: true,
    connect: false,
    maxBackoffTime: 200,
  });
  onTestFinished(() => {
    provider.destroy();
    doc.destroy();
  });
  const append = (item) => field(store, 'list').update((list: any) => [...list, item]);
  return { store, provider, append };
}

async function connect(...clients) {
  for (const { provider } of clients) provider.connect();
  await eventually(() => expect(clients.every(({ provider }) => provider.synced)).toBe(true));
  return clients;
}

function editBoth(a, b) {
  patch(a.store, { title: 'Launch' });
  a.append('from a');
  patch(b.store, { owner: 'Bo' });
  b.append('from b');
}

function expectBothEdits(...clients) {
  return eventually(() => {
    const value = clients[0].store.get();
    expect({ ...value, list: value.list.toSorted() }).toEqual({
      ...initial,
      title: 'Launch',
      owner: 'Bo',
      list: ['first', 'from a', 'from b'],
    });
    for (const { store } of clients) expect(store.get()).toEqual(value);
  });
}

test('concurrent edits merge, and untouched branches keep their identity', async () => {
  const [a, b] = await connect(client(), client());
  const { settings } = b.store.get();
  editBoth(a, b);
  await expectBothEdits(a, b);
  expect(b.store.get().settings).toBe(settings);
});

test('two devices that each started offline merge', async () => {
  const [a, b] = [client(), client()];
  editBoth(a, b);
  await connect(a, b);
  await expectBothEdits(a, b);
});

test('edits on both sides of a dropped connection merge when it comes back', async () => {
  const [a, b] = await connect(client(), client());
  const lost = [a, b].map(({ provider }) => {
    // No retry until the edits are made.
    provider.shouldConnect = false;
    return new Promise((resolve) => provider.once('connection-close', resolve));
  });
  server.dropConnections();
  await Promise.all(lost);
  editBoth(a, b);
  expect([a.store.get().owner, b.store.get().title]).toEqual(['', '']);
  await connect(a, b);
  await expectBothEdits(a, b);
});

test('the clients refill a restarted server, even if a newcomer reaches it first', async () => {
  const [a, b] = await connect(client(), client());
  a.append('from a');
  await eventually(() => expect(b.store.get().list).toContain('from a'));
  await server.stop();
  await eventually(() => expect(a.provider.wsconnected || b.provider.wsconnected).toBe(false));
  for (const { provider } of [a, b]) provider.disconnect();
  patch(a.store, { title: 'Launch' });
  patch(b.store, { owner: 'Bo' });
  b.append('from b');

  server = await startServer(server.port);
  const [newcomer] = await connect(client({ ...initial, list: ['sample'] }));
  expect(newcomer.store.get().list).toEqual(['sample']);
  await connect(a, b);
  await expectBothEdits(a, b, newcomer);
});

test('a late joiner takes the state from the server, and resets nothing', async () => {
  const [a, b] = await connect(client(), client());
  editBoth(a, b);
  await expectBothEdits(a, b);
  for (const { provider } of [a, b]) provider.disconnect();
  const late = await connect(client(), client({ ...initial, title: 'Untitled', list: [] }));
  await expectBothEdits(...late);
  await connect(a);
  await expectBothEdits(a, ...late);
});
