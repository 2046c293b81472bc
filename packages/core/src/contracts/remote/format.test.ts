import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Network, type Message } from '../../../test/network';
import { record } from '../../../test/record';
import { startClient, startServer } from '../../../test/remote';
import fixture from './format-1.fixture.json';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const conversation = fixture as Message[];
const [serverId, clientId] = new Set(conversation.map(({ from }) => from as string));
const session = conversation.find((message) => message.session)!.session as string;

/** Plays the other side's recorded messages to a live side, which must send its own recorded ones. */
async function replay(
  id: string,
  network: Network,
  sent: Message[],
  prompt: (message: Message) => unknown,
): Promise<void> {
  const [live] = network.clients;
  /** Ids are random, so the recorded ones are swapped for those of the live side. */
  const translate = (message: Message): Message => {
    const liveSession = sent.find((other) => other.session)?.session as string | undefined;
    const text = JSON.stringify(message).replaceAll(id, sent[0]!.from as string);
    return JSON.parse(text.replaceAll(session, liveSession ?? session));
  };
  let count = 0;
  for (const message of conversation) {
    if (message.from !== id) {
      // The recorded client started after this one.
      if (message.type !== 'announce') live!.receive(translate(message));
    } else {
      if (sent.length === count) await prompt(message);
      expect(sent[count++]).toMatchObject(translate(message));
    }
    await vi.advanceTimersByTimeAsync(0);
  }
}

test('a server answers a client of format 1 in that format', async () => {
  const network = new Network();
  const server = startServer(network);
  const store = server.library.createStore<any>({ items: ['tea'], note: 'gift' });
  server.own(store, {
    add: (item, at) => (
      store.update(({ items }) => ({ items: [...items, item], at })),
      new Set([item])
    ),
    fail: () => Promise.reject(new RangeError('Sold out')),
  });
  await replay(serverId!, network, server.sent, server.stop);
  expect(server.errors).toEqual([]);
});

test('a client talks to a server of format 1 in that format', async () => {
  const network = new Network();
  const client = startClient(network);
  const seen = record(client.contract);
  const results: Promise<unknown>[] = [];
  await replay(clientId!, network, client.sent, ({ type, action }) => {
    if (type === 'hello') return vi.advanceTimersByTimeAsync(5000);
    if (type === 'leave') return client.stop();
    results.push(action === 'add' ? client.call('add', 'jam', new Date(0)) : client.call('fail'));
  });
  expect(seen).toEqual([
    'fallback',
    { items: ['tea'], note: 'gift' },
    { items: ['tea', 'jam'], at: new Date(0) },
    'fallback',
  ]);
  expect(await Promise.allSettled(results)).toMatchObject([
    { value: new Set(['jam']) },
    { reason: { name: 'RangeError', message: 'Sold out' } },
  ]);
  expect(client.errors).toEqual([]);
});
