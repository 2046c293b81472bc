// Old tabs talk to new ones, so the fixture never changes. A new format gets a file of its own.

import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Network } from '../../test/network';
import { runtime } from '../runtime/graph/runtime';
import { collection, createStore, patch } from '../index';

const fixture = JSON.parse(readFileSync(new URL('format-1.fixture.json', import.meta.url), 'utf8'));

/** In each, one peer writes, a second joins and writes, and the first writes again. */
const scripts = {
  profile: {
    create: () => createStore<any>({ user: { name: 'Ada', city: 'London' }, tags: [] }),
    writes: [
      (store) => patch(store, { user: { name: 'Ada' }, tags: ['a'] }),
      (store) => patch(store, { visits: new Map([[1, new Date(0)]]) }),
      (store) => patch(store, { visits: new Map([[2, new Set([3n])]]), tags: undefined }),
    ],
    result: { user: { name: 'Ada' }, tags: undefined, visits: new Map([[2, new Set([3n])]]) },
  },
  todos: {
    create: () => collection<any>([{ id: 'a' }, { id: 'b' }], { key: (todo) => todo.id }),
    writes: [
      (todos) => todos.put({ id: 'c', done: false }),
      (todos) => todos.remove('a'),
      (todos) => todos.set([{ id: 'c', done: true }, { id: 'b' }]),
    ],
    result: [{ id: 'c', done: true }, { id: 'b' }],
  },
};

beforeEach(() => {
  vi.useFakeTimers({ now: 1_700_000_000_000 });
  (runtime as any).syncClock = 0;
  let id = 10;
  vi.spyOn(crypto, 'getRandomValues').mockImplementation((array: any) => array.fill(id++));
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe.each(Object.entries(scripts))('format 1: %s', (name, { create, writes, result }: any) => {
  const messages = fixture.filter((message) => message.name === name);

  function read(messages) {
    const network = new Network();
    vi.setSystemTime(1_800_000_000_000);
    vi.mocked(crypto.getRandomValues).mockRestore();
    const { store, errors } = network.join<any, any>(create(), { name });
    const [client] = network.clients;
    for (const message of messages) client.receive(message);
    return { value: store.get(), errors };
  }

  test.each([
    ['in order', messages],
    ['backwards', messages.toReversed()],
    ['with fields from a later release', messages.map((message) => ({ ...message, later: 1 }))],
  ])('is read %s', (_, messages) => {
    expect(read(messages)).toStrictEqual({ value: result, errors: [] });
  });

  test('is what is sent, with every field that an old tab needs', () => {
    const network = new Network();
    const sent = [];
    const join = () =>
      network.join<any, any>(create(), { name, transport: network.transport(sent) });
    const first = join();
    writes[0](first.store);
    vi.advanceTimersByTime(1);
    const second = join();
    network.settle();
    writes[1](second.store);
    network.settle();
    writes[2](first.store);
    expect(sent).toMatchObject(messages);
  });
});
