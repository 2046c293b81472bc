import { expect, serve, test as base } from '@crosstore/browser-kit';
import { fork } from 'node:child_process';
import { once } from 'node:events';

const PASSWORD = 'correct horse battery staple';

/** Keeps WebRTC on loopback, and refuses to ask any STUN or TURN server. */
function confineToLoopback() {
  window.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(config) {
      if (config.iceServers.length) throw new Error('The recipe names an ICE server.');
      super(config);
    }
    async addIceCandidate(candidate) {
      if (candidate.address === '127.0.0.1') await super.addIceCandidate(candidate);
    }
  };
}

const test = base.extend<{ server: any; join: any }>({
  async server({}, use) {
    const child = fork(new URL('../signalling.js', import.meta.url), {
      stdio: 'ignore',
      execArgv: [],
    });
    const exited = once(child, 'exit');
    const [port] = await once(child, 'message');
    const stop = () => (child.kill(), exited);
    await use({ url: `ws://127.0.0.1:${port}`, messages: [], stop });
    await stop();
  },

  // Each peer has a browser profile of its own, so no BroadcastChannel joins them.
  async join({ browser, problems, server }, use) {
    const site = await serve(new URL('../../dist/webrtc', import.meta.url));
    const contexts = [];
    await use(async (password) => {
      // With this permission the browser offers plain addresses, in place of multicast DNS names.
      const context = await browser.newContext({ permissions: ['microphone'] });
      contexts.push(context);
      problems.watch(context);
      await context.addInitScript(confineToLoopback);
      const page = await context.newPage();
      const sent = [];
      page.on('websocket', (socket) =>
        socket.on('framesent', ({ payload }) => {
          for (const list of [sent, server.messages]) list.push(JSON.parse(String(payload)));
        }),
      );
      await page.goto(site.url);
      const notes = await page.evaluateHandle(
        ([url, password]) => (window as any).recipe.joinRoom(url, 'team-42', password),
        [server.url, password],
      );
      await expect.poll(() => sent.map(({ type }) => type)).toContain('publish');
      return {
        read: () => notes.evaluate((store) => store.get()),
        add: (note) => notes.evaluate((store, note) => store.set([...store.get(), note]), note),
      };
    });
    for (const context of contexts) await context.close();
    await site.stop();
  },
});

test('two pages share a store, and the server sees none of it', async ({
  join,
  server,
  problems,
}) => {
  const a = await join(PASSWORD);
  await a.add('secret one');
  const b = await join(PASSWORD);
  await expect.poll(b.read).toEqual(['secret one']);
  await b.add('secret two');
  await expect.poll(a.read).toEqual(['secret one', 'secret two']);

  // Without encryption, `data` would be an object with the peers' addresses and keys in it.
  const published = server.messages.filter(({ type }) => type === 'publish');
  expect(new Set(published.map(({ data }) => typeof data))).toEqual(new Set(['string']));
  const seen = JSON.stringify(server.messages) + published.map(({ data }) => atob(data)).join();
  expect(seen).toContain('team-42');
  for (const text of ['secret', 'notes', 'candidate', PASSWORD]) expect(seen).not.toContain(text);

  // Nor does the state pass through it encrypted: edits arrive when it is gone.
  problems.expect('WebSocket connection');
  await server.stop();
  await a.add('secret three');
  await expect.poll(b.read).toEqual(['secret one', 'secret two', 'secret three']);
});

test('a page with another password gets nothing and changes nothing', async ({
  join,
  problems,
}) => {
  // Each side fails to decrypt the other's introduction, with an error that has no message.
  problems.expect(/^uncaught: (OperationError)?$/);
  const a = await join(PASSWORD);
  await a.add('secret');
  const stranger = await join('another password');
  await stranger.add('graffiti');
  const b = await join(PASSWORD);
  await expect.poll(b.read).toEqual(['secret']);
  expect([await a.read(), await stranger.read()]).toEqual([['secret'], ['graffiti']]);
  await expect(join('')).rejects.toThrow('Without a password');
});
