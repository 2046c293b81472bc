import { expect } from '@crosstore/browser-kit';
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { startBroker, startNode, startRelay } from './servers';
import { test } from './site';

/** An HTTP route in the same process, asked all the time. It ends the process if it may write. */
const busyRoute = `
  import { createStore } from '@crosstore/core';
  import { createServer } from 'node:http';
  const visitor = createStore('');
  const route = createServer((_request, response) => {
    try {
      visitor.set('Ada');
      process.exit(1);
    } catch {
      response.end();
    }
  }).listen(0, '127.0.0.1', () => {
    setInterval(() => fetch('http://127.0.0.1:' + route.address().port), 50);
  });`;

const startSocketServer = (site: string) =>
  startNode(`${busyRoute}
    import { listen } from './socket-server.js';
    const server = listen(0, '${site}');
    server.on('listening', () => console.log(String(server.address().port)));`);

/** Each starts the recipe's server, and gives the port that pages connect to. */
const networks = {
  socket: async (site: string) => {
    const { output, kill } = await startSocketServer(site);
    return { port: Number(output), kill };
  },
  mqtt: async (_site: string, broker) => {
    const { kill } = await startNode(`${busyRoute}
      import { serve } from './mqtt-server.js';
      serve('mqtt://127.0.0.1:${broker.tcpPort}');
      console.log('started');`);
    return { port: broker.webPort, kill };
  },
};

const vote = (page, option) =>
  page.evaluate((option) => app.poll.actions.vote(option).then(app.poll.get, String), option);

async function expectVotes(pages, votes) {
  for (const page of pages) await expect(page.locator('output')).toHaveText(JSON.stringify(votes));
}

for (const [network, startServer] of Object.entries(networks)) {
  test(`pages use a Node server's contract over ${network}, through a reconnection and a restart`, async ({
    context,
    origin,
    defer,
  }) => {
    const site = await origin();
    const broker = network === 'mqtt' ? await startBroker() : undefined;
    defer(() => broker?.stop());
    let server = await startServer(site, broker);
    defer(() => server.kill());

    const [pages, relays] = [[], []];
    while (pages.length < 3) {
      const [page, relay] = [await context.newPage(), await startRelay(server.port)];
      defer(relay.stop);
      await page.goto(`${site}/poll.html`);
      await page.evaluate(([name, url]) => void app[name].connect(url), [network, relay.url]);
      pages.push(page);
      relays.push(relay);
    }
    await expectVotes(pages, { tea: 0, coffee: 0 });
    const [first, second] = pages;
    expect(await vote(first, 'tea')).toEqual({ tea: 1, coffee: 0 });
    expect(await vote(second, 'gin')).toBe('RangeError: No such option');
    await expectVotes(pages, { tea: 1, coffee: 0 });

    // The first page misses a change, and makes a call, while it is offline.
    relays[0].cut();
    await vote(second, 'coffee');
    await first.evaluate(() => void (app.call = app.poll.actions.vote('tea').then(app.poll.get)));
    await expectVotes([first], { tea: 1, coffee: 0 });
    relays[0].restore();
    expect(await first.evaluate(() => app.call)).toEqual({ tea: 2, coffee: 1 });
    await expectVotes(pages, { tea: 2, coffee: 1 });

    for (const relay of relays) relay.cut();
    await server.kill();
    server = await startServer(site, broker);
    for (const relay of relays) relay.restore(server.port);
    await expectVotes(pages, { tea: 0, coffee: 0 });
    await vote(second, 'coffee');
    await expectVotes(pages, { tea: 0, coffee: 1 });
    if (broker) expect([...broker.broadcast].sort()).toEqual(['announce', 'change']);
  });
}

test('the WebSocket server turns away another origin, and outlives bad input', async ({
  defer,
}) => {
  const origin = 'http://127.0.0.1:1';
  const server = await startSocketServer(origin);
  defer(server.kill);
  const url = `ws://127.0.0.1:${Number(server.output)}`;
  const [refusal] = await once(new WebSocket(url, { origin: 'http://127.0.0.1:2' }), 'error');
  expect(refusal.message).toContain('401');
  for (const text of ['{', 'null', '']) {
    const socket = new WebSocket(url, { origin });
    await once(socket, 'open');
    socket.send(text);
    expect((await once(socket, 'close'))[0]).toBe(1007);
  }
});
