import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { deliver, Network } from '../../../test/network';
import { record } from '../../../test/record';
import { loadRealm, pass, passSlowly, startClient, startServer } from '../../../test/remote';

let network: Network;
beforeEach(() => {
  vi.useFakeTimers();
  network = new Network();
});
afterEach(() => void vi.useRealTimers());

function serveList(options?: Parameters<typeof startServer>[1], initial = ['tea']) {
  const server = startServer(network, options);
  const store = server.library.createStore<unknown[]>(initial);
  const withdraw = server.own(store, {
    add: (item) => (store.update((items) => [...items, item]), store.get().length),
    clear: () => store.set([]),
    fail() {
      throw Object.assign(new RangeError('Sold out'), { code: 'sold-out', secret: 'password' });
    },
    leak: () => () => {},
    hang: () => new Promise(() => {}),
    wait: (ms) => new Promise((resolve) => setTimeout(resolve, ms, new Date(ms))),
  });
  return { ...server, store, withdraw };
}

async function connected(options?: Parameters<typeof startServer>[1]) {
  const pair = [serveList(options), startClient(network)] as const;
  await pass(network);
  return pair;
}

describe('the value', () => {
  test('reaches a client that started first, whose calls have waited', async () => {
    const load = vi.fn();
    const client = startClient(network, { load });
    const seen = record(client.contract);
    const added = client.call('add', 'jam');
    await pass(network, 2000);
    serveList();
    await pass(network);
    expect([await added, seen]).toEqual([2, ['fallback', ['tea'], ['tea', 'jam']]]);
    expect(load).not.toHaveBeenCalled();
  });

  test("follows the owner's withdrawal and return, and the server's stop", async () => {
    const [server, client] = await connected();
    const seen = record(client.contract);
    for (const step of [server.withdraw, () => server.own(server.store), server.stop]) {
      step();
      await pass(network);
    }
    expect(seen).toEqual([['tea'], 'fallback', ['tea'], 'fallback']);
  });

  test('is the same in every scope of the client', async () => {
    const [server, client] = await connected();
    const seen = client.library.createScope().run(() => record(client.contract));
    server.store.set(['jam']);
    await pass(network);
    expect(seen).toEqual([['tea'], ['jam']]);
  });

  test('is that of the scope that serves, where calls run too', async () => {
    const server = serveList();
    server.stop();
    const scope = server.library.createScope([[server.store, ['mine']]]);
    const stop = scope.run(() =>
      server.library.serveContract(server.contract, { ...server.remote, actions: ['add'] }),
    );
    const client = startClient(network);
    void client.call('add', 'too');
    await pass(network);
    expect([client.contract.get(), server.store.get()]).toEqual([['mine', 'too'], ['tea']]);
    stop();
  });

  test('is sent once to all clients of a shared transport, and not again while idle', async () => {
    const [server, first] = await connected();
    const second = startClient(network);
    await pass(network);
    server.sent.length = 0;
    void first.call('add', 'jam');
    await pass(network, 60_000);
    expect(second.contract.get()).toEqual(['tea', 'jam']);
    expect(JSON.stringify(server.sent).match(/tea|jam/g)).toEqual(['jam']);
    expect([...first.errors, ...second.errors, ...server.errors]).toEqual([]);
  });

  test('stays with one of two servers on a transport', async () => {
    serveList({}, ['first']);
    serveList({}, ['second']);
    const seen = record(startClient(network).contract);
    await pass(network, 60_000);
    expect(seen).toHaveLength(2);
  });

  test('catches up after the last change was lost', async () => {
    const [server, client] = await connected();
    server.store.set(['jam']);
    network.queue.length = 0;
    await pass(network, 6500);
    expect(client.contract.get()).toEqual(['jam']);
  });

  test('gives way to the fallback when the server has gone without a word', async () => {
    const [server, client] = await connected();
    server.stop();
    network.queue.length = 0;
    await pass(network, 25_000);
    expect(client.contract.get()).toEqual(['tea']);
    await pass(network, 15_000);
    expect(client.contract.get()).toBe('fallback');
  });

  test('that cannot be sent is reported, fails its call, and is made up for later', async () => {
    const server = startServer(network);
    const store = server.library.createStore<object>({ count: 0 });
    server.own(store, { spoil: () => store.set({ count: 1, run() {} }) });
    const client = startClient(network);
    const spoilt = client.call('spoil');
    await pass(network);
    await expect(spoilt).rejects.toThrow('ran "spoil", but could not answer');
    expect(server.errors).toEqual([expect.stringContaining('cannot send its value: the function')]);
    expect(client.contract.get()).toEqual({ count: 0 });
    store.set({ count: 1 });
    await pass(network);
    expect(client.contract.get()).toEqual({ count: 1 });
  });

  test('of a class that the client lacks is reported once, and read once it has it', async () => {
    class Money {
      constructor(readonly cents: number) {}
    }
    const codec = { encode: (m: Money) => m.cents, decode: (c: number) => new Money(c) };
    const server = startServer(network);
    server.library.registerClass('Money', Money, codec);
    server.own(server.library.createStore(new Money(5)));
    const client = startClient(network);
    await pass(network, 20_000);
    expect(client.errors).toEqual([expect.stringContaining('registerClass')]);
    client.library.registerClass('Money', Money, codec);
    await pass(network, 6000);
    expect(client.contract.get()).toStrictEqual(new Money(5));
  });

  test('stays provided while either of two apps on a page is connected', async () => {
    const [, client] = await connected();
    const stopSecond = client.library.connectContract(client.contract, client.remote);
    await pass(network);
    stopSecond();
    const added = client.call('add', 'jam');
    await pass(network);
    expect([client.contract.get(), await added]).toEqual([['tea', 'jam'], 2]);
    client.stop();
    expect(client.contract.get()).toBe('fallback');
  });

  test('may be a failed resource, once both sides have registered Error', async () => {
    const [server, client] = [startServer(network), startClient(network)];
    for (const { library } of [server, client]) {
      library.registerClass('Error', Error, {
        encode: (error) => error.message,
        decode: (message) => new Error(message),
      });
    }
    const load = () => Promise.reject(new Error('Offline'));
    server.own(server.library.resource(() => 'ada', load));
    await pass(network);
    expect(client.contract.get()).toMatchObject({ status: 'error', error: new Error('Offline') });
  });

  test('replaces a stand-in on the client, which returns when the server stops', async () => {
    const server = serveList();
    const { library, contract, errors } = startClient(network);
    const store = library.createStore('stand-in');
    library.provide(contract, { owner: 'story', store, actions: {}, standIn: true });
    const seen = record(contract);
    await pass(network);
    server.stop();
    await pass(network);
    expect([seen, errors]).toEqual([['stand-in', ['tea'], 'stand-in'], []]);
  });

  test('is encoded once for all that serve it, and goes on when one of them stops', async () => {
    class Money {}
    const [server, client] = await connected();
    const encode = vi.fn(() => 0);
    for (const { library } of [server, client]) {
      library.registerClass('Money', Money, { encode, decode: () => new Money() });
    }
    const stops = [1, 2, 3].map(() =>
      server.library.serveContract(server.contract, { transport: new Network().transport() }),
    );
    server.store.set([new Money()]);
    expect(encode).toHaveBeenCalledOnce();
    stops.forEach((stop) => stop());
    server.store.set(['jam']);
    await pass(network);
    expect(client.contract.get()).toEqual(['jam']);
  });

  test('does not replace an owner on the client until that withdraws', async () => {
    serveList();
    const { library, contract, errors } = startClient(network);
    const store = library.createStore('local');
    const withdraw = library.provide(contract, { owner: 'owner', store, actions: {} });
    await pass(network, 10_000);
    expect(errors).toEqual([expect.stringContaining('so "owner (remote)" cannot provide it')]);
    expect(contract.get()).toBe('local');
    withdraw();
    expect(contract.get()).toEqual(['tea']);
  });
});

describe.each(['collection', 'computed'])('one change to a %s of 10,000 items', (kind) => {
  test('sends that item alone, and the others keep their identity', async () => {
    const server = startServer(network);
    const { collection, computed } = server.library;
    const rows = collection(
      Array.from({ length: 10_000 }, (_, id) => ({ id, text: `row ${id}` })),
      { key: (row) => row.id },
    );
    server.own(kind === 'computed' ? computed(() => rows.get().map((row) => ({ ...row }))) : rows);
    const client = startClient(network);
    await pass(network);
    const untouched = client.contract.get()[9000];

    for (const write of [
      () => rows.item(5000).set({ id: 5000, text: 'edited' }),
      () => rows.item(7).update((row) => Object.assign(row!, { text: 'in place' })),
      () => rows.remove(3),
      () => rows.put({ id: -1, text: 'added' }),
    ]) {
      server.sent.length = 0;
      write();
      await pass(network);
      expect(server.sent).toHaveLength(1);
      expect(String(server.sent[0]!.patches).length).toBeLessThan(120);
      expect(JSON.stringify(client.contract.get()) === JSON.stringify(rows.get())).toBe(true);
    }
    expect(client.contract.get()[8999]).toBe(untouched);
  });
});

describe('a link that is slow', () => {
  const long = (letter: string) => letter.repeat(20_000);
  const copiesIn = (sent: object[], letter: string) =>
    sent.filter((message) => JSON.stringify(message).includes(long(letter))).length;

  test('carries the value once, and a long change once, and is then current', async () => {
    const server = serveList({}, [long('a')]);
    const client = startClient(network);
    await passSlowly(network, 60_000, 500);
    expect(client.contract.get()).toEqual([long('a')]);
    server.store.set([long('b')]);
    await passSlowly(network, 60_000, 500);
    const added = client.call('add', 'jam');
    await passSlowly(network, 2000, 500);
    expect([await added, client.contract.get()]).toEqual([2, [long('b'), 'jam']]);
    expect([copiesIn(server.sent, 'a'), copiesIn(server.sent, 'b')]).toEqual([1, 1]);
  });

  test('carries a result once', async () => {
    const server = startServer(network);
    server.own(server.library.createStore(0), { read: () => long('a') });
    const result = startClient(network, { timeout: 60_000 }).call('read');
    await passSlowly(network, 60_000, 1000);
    expect([await result, copiesIn(server.sent, 'a')]).toEqual([long('a'), 1]);
  });
});

describe('a call', () => {
  test('resolves only once its effect has arrived', async () => {
    const [, client] = await connected();
    const seen = vi.fn(client.contract.get);
    void client.call('add', new Map([[1n, undefined]])).then(seen);
    deliver(network.queue.shift()!);
    await vi.advanceTimersByTimeAsync(0);
    deliver(network.queue.pop()!);
    await vi.advanceTimersByTimeAsync(0);
    expect(seen).not.toHaveBeenCalled();
    await pass(network);
    expect(seen).toHaveReturnedWith(['tea', new Map([[1n, undefined]])]);
  });

  test("rejects with the error's name, message and code, and nothing else of it", async () => {
    const [server, client] = await connected();
    const failed = client.call('fail');
    await pass(network);
    await expect(failed).rejects.toMatchObject({
      name: 'RangeError',
      message: 'Sold out',
      code: 'sold-out',
    });
    expect(JSON.stringify(server.sent)).not.toContain('password');
  });

  test('may take longer than the timeout, and holds up no other', async () => {
    const [, client] = await connected();
    const [slow, quick] = [client.call('wait', 25_000), client.call('add', 'jam')];
    await pass(network);
    expect(await quick).toBe(2);
    await pass(network, 26_000);
    expect(await slow).toEqual(new Date(25_000));
  });

  test('runs in order and once, however its messages repeat and overtake', async () => {
    const [server, client] = await connected();
    for (const item of [1, 2, 3]) void client.call('add', item);
    const calls = network.queue.splice(0).reverse();
    [...calls, ...calls].forEach(deliver);
    await pass(network, 10_000);
    calls.forEach(deliver);
    expect(server.store.get()).toEqual(['tea', 1, 2, 3]);
  });

  test('that arrives early is dropped once too much is held, and is sent again', async () => {
    const [server, client] = await connected();
    const calls = Array.from({ length: 20 }, (_, id) => client.call('count', id, 'x'.repeat(1e6)));
    const ids: number[] = [];
    server.own(server.store, { count: (id) => ids.push(id) });
    network.queue.splice(0).reverse().forEach(deliver);
    expect(ids).toEqual([0]);
    await pass(network, 1500);
    expect(await Promise.all(calls)).toEqual(calls.map((_, id) => id + 1));
  });

  test('waits its turn behind a thousand others', async () => {
    const server = startServer(network);
    const count = server.library.createStore(0);
    server.own(count, { next: () => (count.set(count.get() + 1), count.get()) });
    const client = startClient(network);
    const calls = Array.from({ length: 2500 }, () => client.call('next'));
    await pass(network);
    expect(await Promise.all(calls)).toEqual(calls.map((_, index) => index + 1));
    expect(server.errors).toEqual([]);
  });

  test('that runs on holds up none of the thousands after it, and still gets its answer', async () => {
    const server = startServer(network);
    let finish!: (result: string) => void;
    const slow = () => new Promise((resolve) => (finish = resolve));
    server.own(server.library.createStore(0), { slow, echo: (value) => value });
    const client = startClient(network);
    const answer = client.call('slow');
    const calls = Array.from({ length: 2500 }, (_, index) => client.call('echo', index));
    await pass(network, 2000);
    expect(await Promise.all(calls)).toEqual(calls.map((_, index) => index));
    finish('done');
    await vi.advanceTimersByTimeAsync(0);
    network.queue.length = 0;
    void client.call('echo');
    await pass(network, 3000);
    expect([await answer, server.errors]).toEqual(['done', []]);
  });

  test('that is held back times out, and never runs', async () => {
    const [server, client] = await connected();
    for (let count = 0; count < 1000; count++) void client.call('hang');
    const held = client.call('add', 'jam');
    await pass(network, 10_000);
    await expect(held).rejects.toMatchObject({ code: 'timeout' });
    expect([server.store.get(), server.errors]).toEqual([['tea'], []]);
  });

  test('made in a transaction is sent only if that succeeds', async () => {
    const [server, { library, call }] = await connected();
    let failed!: Promise<unknown>;
    const fail = () => {
      failed = call('add', 'never');
      throw new Error('No');
    };
    expect(() => library.transaction(fail)).toThrow('No');
    library.transaction(() => void call('add', 'jam'));
    await pass(network);
    await expect(failed).rejects.toThrow('its transaction failed');
    expect(server.store.get()).toEqual(['tea', 'jam']);
  });

  test('reaches a contract with no store', async () => {
    const [host, frame] = [loadRealm(), loadRealm()];
    const [served, toasts] = [host, frame].map((side) =>
      side.contract<void, { show(text: string): number }>('toasts@1'),
    );
    host.provide(served!, { owner: 'shell', actions: { show: (text) => text.length } });
    onTestFinished(
      host.serveContract(served!, { transport: network.transport(), actions: ['show'] }),
    );
    onTestFinished(frame.connectContract(toasts!, { transport: network.transport() }));
    const shown = toasts!.actions.show('Saved');
    await pass(network);
    expect(await shown).toBe(5);
  });

  test('whose answers are all lost rejects, says that it may have run, and blocks no other', async () => {
    const [server, client] = await connected();
    const lost = client.call('add', 'lost');
    await vi.advanceTimersByTimeAsync(10_000);
    await expect(lost).rejects.toThrow('no answer to "add" in 10000 ms. The call may have run');
    await expect(lost).rejects.toMatchObject({ code: 'may-have-run' });
    const late = network.queue.splice(0);
    void client.call('add', 'next');
    await pass(network);
    late.forEach(deliver);
    expect(server.store.get()).toEqual(['tea', 'next']);
  });

  test('is not repeated on a server that has reloaded', async () => {
    const [server, client] = await connected();
    const seen = record(client.contract);
    const open = client.call('add', 'jam');
    deliver(network.queue.shift()!);
    server.stop();
    network.queue.length = 0;
    serveList({}, ['saved']);
    await pass(network, 5000);
    await expect(open).rejects.toThrow('may have run');
    expect(seen).toEqual([['tea'], ['saved']]);
  });

  test('is not repeated after the server has forgotten its client', async () => {
    const [server, client] = await connected();
    void client.call('add', 'jam');
    const [call] = network.queue;
    await pass(network);
    vi.setSystemTime(Date.now() + 600_000);
    startClient(network);
    await pass(network);
    for (const _ of [1, 2]) {
      deliver(call!);
      await pass(network);
    }
    void client.call('add', 'next');
    await pass(network);
    expect(server.store.get()).toEqual(['tea', 'jam', 'next']);
  });

  test('rejects if its arguments or its result cannot be sent', async () => {
    const [server, client] = await connected();
    await expect(client.call('add', () => {})).rejects.toThrow('cannot send a call of "add"');
    await expect(client.call('add', 'x'.repeat(2 ** 20))).rejects.toThrow('the limit is 1048576');
    const leak = client.call('leak');
    await pass(network);
    await expect(leak).rejects.toThrow('ran "leak", but could not answer');
    expect(server.errors).toHaveLength(1);
  });
});

describe('refusals', () => {
  test.each([
    ['clear', ['add']],
    ['missing', ['missing']],
    ['add', undefined],
    ['constructor', 'all' as const],
    ['__proto__', 'all' as const],
    ['toString', ['toString']],
  ])('of the action %s, when %j is served', async (action, actions) => {
    const [server, client] = await connected({ actions });
    const refused = client.call(action);
    await pass(network);
    await expect(refused).rejects.toMatchObject({
      code: 'no-action',
      message: expect.stringContaining(`actions: ['${action}']`),
    });
    expect(server.errors).toEqual([expect.stringContaining('no such action is served')]);
    expect(server.store.get()).toEqual(['tea']);
  });

  test.each<[string, object]>([
    ['"type" is malformed', { type: 'set' }],
    ['"type" is malformed', { type: 'constructor' }],
    ['"from" is malformed', { from: 7 }],
    ['"id" is malformed', { id: -1 }],
    ['"id" is malformed', { id: 1000 }],
    ['"action" is malformed', { action: 'a'.repeat(201) }],
    ['no such action', { action: 'then' }],
    ['"args" is malformed', { args: ['jam'] }],
    ['"args" is malformed', { args: '["jam"]' }],
    ['text is damaged', { args: '[[1' }],
    ['the limit is 1048576', { args: `[[1],"${'x'.repeat(2 ** 20)}"]` }],
    ['"pending" is malformed', { type: 'hello', count: 9, pending: Array(1001).fill(0) }],
    ['it has format 2, and this side has 1', { format: 2 }],
  ])('by the server: %s', async (problem, fields) => {
    const [server, client] = await connected();
    void client.call('add', 'jam');
    const { to, text } = network.queue.shift()!;
    to.receive({ ...JSON.parse(text), ...fields });
    await vi.advanceTimersByTimeAsync(0);
    expect(server.errors).toEqual([expect.stringContaining(problem)]);
    expect(server.store.get()).toEqual(['tea']);
  });

  test.each([
    7,
    '[{}]',
    '[[1],{"path":2,"value":3},[3,3],"__proto__"]',
    '[[1],{"path":2,"value":4},[3,4],"value",4000000000]',
    '[[1],{"path":2,"splice":4},[3],"value",[5,5,6],9,[]]',
    '[[1],{"path":2,"value":3},[],null]',
  ])('by the client, of the patches %s, after which it catches up', async (patches) => {
    const [server, client] = await connected();
    server.store.set(['jam']);
    const { to, text } = network.queue.shift()!;
    to.receive({ ...JSON.parse(text), patches });
    expect(client.errors).toEqual([expect.stringContaining('is malformed')]);
    expect(client.contract.get()).toEqual(['tea']);
    await pass(network, 6500);
    expect(client.contract.get()).toEqual(['jam']);
  });

  test('of a client too many, while the others go on', async () => {
    const [server, client] = await connected();
    const [listener] = network.clients;
    for (let count = 1; count <= 10_000; count++) {
      listener!.receive({ ...client.sent[0], from: `client ${count}` });
    }
    network.queue.length = 0;
    expect(server.errors).toEqual([expect.stringContaining('10000 clients already')]);
    const added = client.call('add', 'jam');
    await pass(network, 6000);
    expect([await added, server.errors.length]).toEqual([2, 1]);
  });

  test('of bad arguments', () => {
    const { contract, createStore, serveContract, connectContract } = loadRealm();
    const count = contract('count@1', { fallback: 0 });
    const transport = network.transport();
    expect(() => serveContract(createStore(0) as never, { transport })).toThrow('needs a contract');
    expect(() => connectContract(count, {} as never)).toThrow('needs a transport');
    expect(() => serveContract(count, { transport, actions: 'add' as never })).toThrow('a list');
  });
});

test('a signal ends both sides, and leaves no timer or connection', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const server = serveList({ signal });
  const library = loadRealm();
  const list = library.contract<unknown, { wait(): void }>('test@1', { fallback: 'fallback' });
  library.connectContract(list, { transport: network.transport(), signal });
  await pass(network);
  const open = list.actions.wait();
  controller.abort();
  await expect(open).rejects.toThrow('may have run');
  library.connectContract(list, { transport: network.transport(), signal });
  server.library.serveContract(server.contract, { ...server.remote, signal });
  expect([list.get(), network.clients.size, vi.getTimerCount()]).toEqual(['fallback', 0, 0]);
});
