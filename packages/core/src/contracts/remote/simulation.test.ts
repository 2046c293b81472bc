import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { deliver, Network, type Message } from '../../../test/network';
import { pass, passSlowly, startClient, startServer } from '../../../test/remote';
import { soak } from '../../../test/soak';

afterEach(() => void vi.useRealTimers());

const KINDS = {
  call: 6,
  write: 2,
  hang: 1,
  crawl: 1,
  deliver: 14,
  settle: 2,
  repeat: 3,
  replay: 2,
  lose: 3,
  wait: 3,
  sleep: 1,
  reloadClient: 1,
  reloadServer: 1,
  swapOwner: 1,
};
type Step = [kind: keyof typeof KINDS, choice: number];

const step = fc.tuple(
  fc.oneof(
    ...Object.entries(KINDS).map(([kind, weight]) => ({ weight, arbitrary: fc.constant(kind) })),
  ),
  fc.nat(999),
) as fc.Arbitrary<Step>;

const totals = { resolved: 0, uncertain: 0 };

async function simulate(steps: Step[]): Promise<void> {
  vi.useFakeTimers();
  const network = new Network();
  const { queue } = network;
  const delivered: typeof queue = [];
  /** Every run of the action on any server, as `<client>:<number>`. */
  const runs: string[] = [];
  const faults: unknown[] = [];
  const errors: string[][] = [];
  let open = 0;
  let made = 0;

  /** A page that reloads sends no last message. */
  const crash = ({ stop }: { stop(): void }) => {
    const { length } = queue;
    stop();
    queue.length = length;
  };
  const newServer = (saved: string[]) => {
    const side = startServer(network);
    const store = side.library.createStore(saved);
    const add = async (id: string, delay: number) => {
      runs.push(id);
      if (delay) await new Promise((resolve) => setTimeout(resolve, delay));
      store.update((ids) => [...ids, id]);
      return id;
    };
    errors.push(side.errors);
    const own = () => side.own(store, { add, hang: () => new Promise(() => {}) });
    return { ...side, store, own, withdraw: own() as (() => void) | undefined };
  };
  const newClient = () => {
    const side = startClient(network);
    errors.push(side.errors);
    return { ...side, name: `client ${errors.length}` };
  };
  let server = newServer([]);
  const clients = [newClient(), newClient(), newClient()];
  await pass(network);

  for (const [kind, choice] of steps) {
    const client = clients[choice % 3]!;
    const at = choice % (queue.length || 1);
    if (kind === 'call') {
      const id = `${client.name}:${made++}`;
      open++;
      void client
        .call('add', id, choice % 5 ? 0 : 1500)
        .then(
          (result) => {
            totals.resolved++;
            expect(result).toBe(id);
            if (client.contract.provided.get()) expect(client.contract.get()).toContain(id);
          },
          ({ message }) => {
            if (message.includes('may have run')) totals.uncertain++;
            else
              expect([message, runs.includes(id)]).toEqual([
                expect.stringContaining('no owner'),
                false,
              ]);
          },
        )
        .catch((fault) => faults.push(fault))
        .finally(() => open--);
    } else if (kind === 'hang') void client.call('hang');
    else if (kind === 'crawl') {
      server.store.update((ids) => [`long ${made++}`.padEnd(choice * 10), ...ids]);
      await passSlowly(network, choice * 10, 2000);
    } else if (kind === 'write') server.store.update((ids) => [`own ${made++}`, ...ids]);
    else if (kind === 'deliver' && queue.length) {
      delivered.push(...queue.splice(at, 1));
      deliver(delivered.at(-1)!);
    } else if (kind === 'settle') await pass(network);
    else if (kind === 'repeat' && queue.length) queue.push(queue[at]!);
    else if (kind === 'replay' && delivered.length) deliver(delivered[choice % delivered.length]!);
    else if (kind === 'lose') queue.splice(at, 1 + (choice % 4));
    else if (kind === 'wait') await vi.advanceTimersByTimeAsync(choice * 2);
    else if (kind === 'sleep') await vi.advanceTimersByTimeAsync(choice * 40);
    else if (kind === 'reloadClient') {
      crash(client);
      clients[choice % 3] = newClient();
    } else if (kind === 'reloadServer') {
      crash(server);
      server = newServer(server.store.get());
    } else if (kind === 'swapOwner') {
      server.withdraw = server.withdraw ? void server.withdraw() : server.own();
    }
    await vi.advanceTimersByTimeAsync(0);
  }

  server.own();
  await pass(network, 20_000);
  // Calls that never end hold up no others, and a newcomer on a slow link is sent the value once.
  const last = clients.map((client) => client.call('add', `${client.name}:${made++}`, 0));
  await pass(network);
  const slowLink = new Network();
  const sent: Message[] = [];
  const transport = slowLink.transport(sent);
  const stopServing = server.library.serveContract(server.contract, { transport });
  clients.push({ ...startClient(slowLink), name: 'newcomer' });
  await passSlowly(slowLink, 20_000, 1000 + JSON.stringify(server.store.get()).length / 10);
  try {
    await Promise.all(last);
    expect(sent.filter(({ value }) => value)).toHaveLength(1);
    expect([faults, errors.flat(), open]).toEqual([[], [], 0]);
    expect(new Set(runs).size, 'no call runs twice').toBe(runs.length);
    for (const name of new Set(runs.map((id) => id.split(':')[0]))) {
      const order = runs.filter((id) => id.startsWith(`${name}:`)).map((id) => +id.split(':')[1]!);
      expect(order).toEqual([...order].sort((a, b) => a - b));
    }
    for (const { contract } of clients) expect(contract.get()).toEqual(server.store.get());
  } finally {
    stopServing();
    for (const side of [server, ...clients]) side.stop();
    vi.clearAllTimers();
  }
}

test('no call runs twice or out of order, and every client ends on the value of the owner', async () => {
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 60, maxLength: 160 }), simulate), {
    seed: 12,
    numRuns: soak(30, 600),
    endOnFailure: true,
  });
  // Both outcomes of a call must have come up for the run to prove anything.
  expect(Math.min(totals.resolved, totals.uncertain)).toBeGreaterThan(30);
});
