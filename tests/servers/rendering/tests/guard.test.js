import * as core from '@crosstore/core';
import { hydrateStores } from '@crosstore/core/hydrate';
import { persist, persistJson } from '@crosstore/core/persist';
import { connectContract, serveContract } from '@crosstore/core/remote';
import { dehydrateStores, withoutScope, withScope } from '@crosstore/core/server';
import express from 'express';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { Agent, createServer, get } from 'node:http';
import { createRequire } from 'node:module';
import { text } from 'node:stream/consumers';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';

const require = createRequire(import.meta.url);
const { collection, computed, contract, createStore, field, provide, resource } = core;

const REFUSED = /was written during a request that has no scope.*withScope\(\).*withoutScope\(\)/;
const visitors = Array.from({ length: 50 }, (_, index) => `visitor-${index}`);

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

const ask = async (url, init) => (await fetch(url, init)).text();

/** What `handle` returns in a real request, or the message of what it throws. */
async function inRequest(handle) {
  let outcome;
  const { url } = await listen(async (_request, response) => {
    outcome = await (async () => handle())().catch((error) => error.message);
    response.end();
  });
  await ask(url);
  return outcome;
}

describe.each([
  [
    'node:http',
    (wrap, page) => (request, response) =>
      wrap(() => page(request.url.slice(1))).then(
        (html) => response.end(html),
        (error) => response.end(error.message),
      ),
  ],
  [
    'Express',
    (wrap, page) =>
      express()
        .use(express.json())
        .use((_request, _response, next) => wrap(next))
        .post('/:any', async (request, response) => response.send(await page(request.body.name)))
        .use((error, _request, response, _next) => response.send(error.message)),
  ],
])('%s, with 50 overlapping visitors', (_, createHandler) => {
  const user = createStore('nobody', { name: 'user' });
  async function pagesWith(wrap) {
    const { url } = await listen(
      createHandler(wrap, async (name) => {
        await setImmediate();
        user.set(name);
        await setTimeout(5);
        return user.get();
      }),
    );
    const headers = { 'content-type': 'application/json' };
    const visit = (name) =>
      ask(`${url}/${name}`, { method: 'POST', headers, body: JSON.stringify({ name }) });
    return Promise.all(visitors.map(visit));
  }

  test('without set-up, each write throws and changes nothing', async () => {
    for (const page of await pagesWith((next) => next())) {
      expect(page).toMatch(REFUSED);
      expect(page).toContain('store "user"');
    }
    expect(user.get()).toBe('nobody');
  });

  test('with withScope, each sees their own data', async () => {
    expect(await pagesWith(withScope)).toEqual(visitors);
  });
});

describe('a request with no scope is refused', () => {
  const user = createStore({ name: '', tags: [] });
  const lines = collection([{ id: 1, count: 0 }], { key: (line) => line.id });
  const inCommonJs = require('@crosstore/core').createStore('');
  const save = core.asyncAction(async () => {});
  const unsaved = persist(user, { key: 'user' });
  const theme = contract('guard/theme@1', { fallback: '' });
  const payload = withScope(() => dehydrateStores({ theme: createStore('Ada') }));
  const everything = () =>
    [user, lines, inCommonJs, save.pending, theme].map((store) => store.get());
  const before = structuredClone(everything());

  test.each(
    Object.entries({
      'an edit in place': () => user.update((value) => (value.tags.push('Ada'), value)),
      'a field': () => field(user, 'name').set('Ada'),
      'a patch': () => core.patch(user, { name: 'Ada' }),
      'a deep view': () => core.mutable(user).tags.push('Ada'),
      'a new item': () => lines.put({ id: 2 }),
      'a removal': () => lines.remove(1),
      "an item's field": () => field(lines.item(1), 'count').set(1),
      'a store of the CommonJS build': () => inCommonJs.set('Ada'),
      'an async action': () => save(),
      'an exclusive job': () => unsaved.exclusive(() => user.set({ name: 'Ada' })),
      "persistJson with the request's storage": () =>
        persistJson(user, { key: 'user', storage: { getItem: () => null } }),
      hydration: () => hydrateStores({ theme }, payload),
      'a timer that it sets': () => setTimeout(1).then(() => inCommonJs.set('Ada')),
      'a write after withoutScope has ended': () =>
        withoutScope(setImmediate).then(() => inCommonJs.set('Ada')),
    }),
  )('%s', async (_, write) => {
    expect(await inRequest(write)).toMatch(REFUSED);
    expect(everything()).toEqual(before);
  });

  test('a write from a subscriber, an autorun or an interceptor of its own store', async () => {
    const errors = [];
    onTestFinished(core.onStoreError((error) => errors.push(error.message)));
    const outcome = await inRequest(() => {
      const [local, intercepted] = [createStore(''), createStore('')];
      local.subscribe((name) => name && inCommonJs.set(name));
      core.autorun(() => void (local.get() && inCommonJs.set(local.get())));
      local.set('Ada');
      core.intercept(intercepted, ({ value }) => inCommonJs.set(value));
      intercepted.set('Ada');
    });
    expect([...errors, outcome]).toEqual(Array(3).fill(expect.stringMatching(REFUSED)));
    expect(inCommonJs.get()).toBe('');
  });

  test("a shared resource's load, which a scope may then make", async () => {
    let loads = 0;
    const orders = resource(
      () => true,
      async () => ++loads,
    );
    expect(await inRequest(orders.settled)).toMatch(REFUSED);
    expect(await inRequest(() => withScope(orders.settled))).toBe(1);
  });

  test("a contract's action, also one that had to wait for its owner", async () => {
    const store = createStore('');
    const cart = contract('guard/cart@1', {
      fallback: '',
      load: async () => provide(cart, { owner: 'cart', store, actions: { add: store.set } }),
    });
    expect(await inRequest(() => cart.actions.add('Ada'))).toMatch(REFUSED);
    expect(await inRequest(() => cart.actions.add('Bo'))).toMatch(REFUSED);
  });

  test('provide, whose store may hold what the request knows', async () => {
    const user = contract('guard/user@1', { fallback: 'nobody' });
    const own = () => void provide(user, { owner: 'account', store: createStore('Ada') });
    expect(await inRequest(own)).toMatch(REFUSED);
    expect(await inRequest(user.get)).toBe('nobody');
  });

  test('what another request wrote to the stores of a module that it imported', async () => {
    let name, greeting;
    const first = await inRequest(() => {
      name = createStore('nobody');
      greeting = computed(() => `Hello ${name.get()}`);
      name.set('Ada');
      return greeting.get();
    });
    expect(first).toBe('Hello Ada');
    expect(await inRequest(() => name.set('Bo'))).toMatch(REFUSED);
    for (const read of [name.get, greeting.get, () => greeting.subscribe(() => {})]) {
      expect(await inRequest(read)).toMatch(/holds what was written during another request/);
    }
    expect(await inRequest(() => withScope(greeting.get))).toBe('Hello nobody');
  });
});

describe('nothing is refused to', () => {
  test('a test, or a timer that no request started', async () => {
    const count = createStore(0);
    const timer = setInterval(() => count.update((value) => value + 1));
    onTestFinished(() => clearInterval(timer));
    await inRequest(async () => {
      for (const start = count.get(); count.get() === start;) await setTimeout(1);
    });
    count.set(-1);
    expect(count.get()).toBe(-1);
  });

  test('the stores that a request makes, as a component does', async () => {
    const outcome = await inRequest(async () => {
      const form = createStore({ name: '' });
      const lines = collection([], { key: String });
      const history = core.undoable(form);
      const greeting = resource(form.get, async ({ name }) => `Hello ${name}`);
      const rename = core.asyncAction(async (name) => field(form, 'name').set(name));
      await rename('Ada');
      await rename('Bo');
      history.undo();
      lines.put('tea');
      return [await greeting.settled(), lines.get()];
    });
    expect(outcome).toEqual(['Hello Ada', ['tea']]);
  });

  test('withoutScope and its subscribers, in a scope or not', async () => {
    const [hits, copy] = [createStore(0), createStore(0)];
    hits.subscribe(copy.set);
    const count = () => withoutScope(() => setImmediate().then(() => hits.update((n) => n + 1)));
    await inRequest(count);
    await inRequest(() => withScope(count));
    expect(await inRequest(() => [hits.get(), copy.get()])).toEqual([2, 2]);
  });

  test("shared's create, and a store's start", async () => {
    const clock = createStore(0, { start: (set) => set(1) });
    const outcome = await inRequest(() => {
      core.shared('guard/start', () => clock.set(5));
      const before = clock.get();
      clock.subscribe(() => {})();
      return [before, clock.get()];
    });
    expect(outcome).toEqual([5, 1]);
  });

  test('a served contract whose messages come through an HTTP route', async () => {
    const store = createStore(0);
    const poll = contract('guard/poll@1', { fallback: 0 });
    provide(poll, { owner: 'server', store, actions: { vote: () => store.update((n) => n + 1) } });
    // The caller reaches the owner under another name, as it would from another process.
    let [toServer, toCaller] = [];
    const rename = (from, to, message) => JSON.parse(JSON.stringify(message).replaceAll(from, to));
    const link = (onConnect, send) => ({
      connect: ({ receive }) => (onConnect(receive), { send, close() {} }),
    });
    const { url } = await listen(async (request, response) => {
      toServer(rename('guard/caller@1', 'guard/poll@1', JSON.parse(await text(request))));
      response.end();
    });
    const answer = (message) =>
      setImmediate(rename('guard/poll@1', 'guard/caller@1', message)).then((renamed) =>
        toCaller?.(renamed),
      );
    const post = (message) =>
      ask(url, { method: 'POST', body: JSON.stringify(message) }).catch(() => {});
    const caller = contract('guard/caller@1', { fallback: 0 });
    onTestFinished(
      serveContract(poll, {
        transport: link((receive) => (toServer = receive), answer),
        actions: ['vote'],
      }),
    );
    onTestFinished(
      connectContract(caller, { transport: link((receive) => (toCaller = receive), post) }),
    );

    await caller.actions.vote();
    expect([store.get(), caller.get()]).toEqual([1, 1]);
  });

  test('a socket that is upgraded after a request on the same connection', async () => {
    const online = createStore(0);
    const { server, url } = await listen((_request, response) => response.end());
    const outcome = new Promise((resolve) => {
      server.on('upgrade', (_request, socket) => {
        resolve(setImmediate().then(() => online.set(1)));
        socket.destroy();
      });
    });
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    await text((await once(get(url, { agent }), 'response'))[0]);
    const headers = { connection: 'upgrade', upgrade: 'websocket' };
    const upgrade = get(url, { agent, headers }).on('error', () => {});
    await outcome;
    expect([upgrade.reusedSocket, online.get()]).toEqual([true, 1]);
  });
});

describe('in a process of its own', () => {
  const run = async (...args) =>
    (await promisify(execFile)(process.execPath, args, { cwd: import.meta.dirname })).stdout.trim();

  test('a script writes freely, and ends', async () => {
    const script = `const count = require('@crosstore/core').createStore(0);
      setTimeout(() => console.log((count.set(1), count.get())));`;
    expect(await run('--input-type=commonjs', '-e', script)).toBe('1');
  });

  test.each([
    ['import', (name) => `await import('${name}')`],
    ['require', (name) => `require('${name}')`],
  ])('the request after the one that loads the library with %s is refused', async (_, load) => {
    const script = `let user;
      const server = require('node:http').createServer(async (request, response) => {
        user ??= (${load('@crosstore/core')}).createStore('');
        try { user.set('Ada'); response.end('written'); } catch (error) { response.end(error.message); }
      }).listen(0, '127.0.0.1', async () => {
        const ask = async () => (await fetch('http://127.0.0.1:' + server.address().port)).text();
        console.log(await ask(), await ask());
        process.exit();
      });`;
    const output = await run('--input-type=commonjs', '-e', script);
    expect(output).toMatch(/^written /);
    expect(output).toMatch(REFUSED);
  });
});
