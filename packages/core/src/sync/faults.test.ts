import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { watchErrors } from '../../test/errors';
import { Network } from '../../test/network';
import { idle } from '../../test/storages';
import { registerClass } from '../codec/index';
import { MAX_NESTING, MAX_TEXT_LENGTH } from '../codec/limits';
import { collection, combine, createStore, field, intercept, patch, validate } from '../index';
import { sync } from './index';

const takeErrors = watchErrors();

/** Two peers, a genuine message of each type that the second has yet to get, and a way to it. */
function pair() {
  const network = new Network();
  const b = network.join(createStore<any>({ x: 0, y: 0 }, { name: 'point' }));
  const a = network.join(createStore<any>({ x: 0, y: 0 }));
  network.settle();
  a.store.set({ x: 1, y: 0 });
  const held = network.queue.splice(0);
  const [toB, toA] = network.clients;
  toB.reconnected();
  toA.receive(JSON.parse(network.queue.pop()!.text));
  network.queue.splice(0, Infinity, ...held);
  const [hello, change, state] = ['hello', 'change', 'state'].map((type) =>
    a.sent.findLast((message) => message.type === type),
  );
  return { network, a, b, messages: { change, state, hello }, tell: toB.receive };
}

function expectRefused(spoil: (messages) => unknown, reason: RegExp) {
  const { network, a, b, messages, tell } = pair();
  const before = b.store.get();
  tell(spoil(messages));
  expect(b.errors).toEqual([expect.stringMatching(reason)]);
  expect(b.errors[0]).toContain('point');
  expect(b.store.get()).toBe(before);

  b.store.set({ x: 0, y: 2 });
  network.settle();
  for (const { store } of [a, b]) expect(store.get()).toEqual({ x: 1, y: 2 });
}

function nested(depth: number) {
  let value: unknown = 0;
  while (depth--) value = [value];
  return value;
}

describe('a message is reported, and changes nothing,', () => {
  const fields = {
    change: ['format', 'version', 'from', 'type', 'count', 'entries', 'audience'],
    state: ['digest', 'entries', 'seen', 'hellos'],
    hello: ['id', 'digest'],
  };
  const cases = Object.entries(fields).flatMap(([type, names]) => names.map((n) => [type, n]));

  test.each(cases)('when it is a %s with a bad "%s"', (type, name) => {
    for (const junk of [undefined, null, {}, [null], true]) {
      expectRefused((messages) => ({ ...messages[type], [name]: junk }), RegExp(`"${name}"`));
    }
  });

  test.each([
    ['is cut short', (text) => text.slice(0, -5), /damaged/],
    ['is no list of entries', () => '[{"x":1},5]', /"entries"/],
    ['has an unknown class', () => '[["class:Gone",1],[2],0]', /Gone.*registerClass/],
    ['is past the size limit', (text) => text.padEnd(MAX_TEXT_LENGTH + 1), /limit is/],
    ...[MAX_NESTING + 1, 100_000].map((depth) => [
      `is nested ${depth} deep`,
      () => JSON.stringify([...Array.from({ length: depth }, (_, index) => [index + 1]), 0]),
      /nested more than/,
    ]),
  ] as any)('when its text %s', (_, spoil: any, reason: any) => {
    expectRefused(({ change }) => ({ ...change, entries: spoil(change.entries) }), reason);
    expectRefused(({ state }) => ({ ...state, entries: spoil(state.entries) }), reason);
  });

  test('when it is in a later format', () => {
    expectRefused(({ change }) => ({ ...change, format: 3, from: 'newer' }), /format 3.*Reload/);
  });
});

test("other traffic on the transport is not this sync's to report", () => {
  const { b, tell, messages } = pair();
  for (const other of [null, undefined, 'text', 5, [], { type: 'change' }]) tell(other);
  tell({ ...messages.change, name: 'other' });
  expect([b.errors, b.store.get()]).toEqual([[], { x: 0, y: 0 }]);
});

test('a peer on another version is ignored, and reported once on each side', () => {
  const network = new Network();
  const old = network.join(createStore(0));
  network.settle();
  const [a, b] = [1, 2].map(() => network.join(createStore(0), { version: 2 }));
  for (const count of [1, 2, 3]) {
    old.store.set(-count);
    a.store.set(count);
    network.settle();
  }
  expect([old, a, b].map(({ store }) => store.get())).toEqual([-3, 3, 3]);
  expect(a.errors).toEqual([expect.stringMatching(/version 0, as this page has 2/)]);
  expect(old.errors).toHaveLength(2);
});

describe('a change that fails validate', () => {
  function guarded() {
    const network = new Network();
    const [a, b] = network.meet(() => createStore({ age: 1, name: 'Ada', city: 'London' }));
    validate(b.store, z.object({ age: z.number().min(0) }));
    patch(a.store, { age: -1, name: 'Eve' });
    network.settle();
    return { network, a, b };
  }

  test('is reported, and none of it is taken', () => {
    const { b } = guarded();
    expect(b.errors).toEqual([expect.stringMatching(/refused a change from a peer.*age/)]);
    expect([b.store.get(), b.sent]).toEqual([{ age: 1, name: 'Ada', city: 'London' }, []]);
  });

  test('holds no later change back', () => {
    const { network, a, b } = guarded();
    patch(a.store, { city: 'Paris' });
    network.settle();
    expect(b.store.get()).toEqual({ age: 1, name: 'Ada', city: 'Paris' });
    expect(b.errors).toHaveLength(1);
  });

  test.each(['a', 'b'])('is made up for once peer %s corrects it', (who) => {
    const peers = guarded();
    patch(peers[who].store, { age: 2 });
    peers.network.settle();
    for (const { store } of [peers.a, peers.b]) {
      expect(store.get()).toEqual({ age: 2, name: 'Eve', city: 'London' });
    }
  });

  test('is reported by a late joiner, which keeps its value', () => {
    const { network } = guarded();
    const store = createStore({ age: 1, name: '', city: '' });
    validate(store, z.object({ age: z.number().min(0) }));
    const late = network.join(store);
    network.settle();
    expect([store.get().age, late.errors.length]).toEqual([1, 1]);
  });
});

describe('an interceptor', () => {
  const shapes = {
    'a store': () => createStore({ x: 0, y: 0, z: 0 }),
    'a combined store': () => combine({ x: createStore(0), y: createStore(0), z: createStore(0) }),
  };

  test("that alters a peer's change starts no endless exchange", () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore({ text: '', edits: 0 }));
    for (const { store } of [a, b]) {
      intercept(store, ({ value }, next) => next({ ...value, edits: value.edits + 1 }));
    }
    patch(a.store, { text: 'Hello' });
    network.settle();
    expect([b.store.get().text, b.sent]).toEqual(['Hello', []]);
  });

  describe.each(Object.entries(shapes))('on %s', (_, create) => {
    test("that drops a peer's change holds no later one back", () => {
      const network = new Network();
      const [a, b] = network.meet(create);
      intercept(b.store, ({ value }, next) => void (value.x >= 0 && next(value)));
      patch(a.store, { x: -1 });
      patch(a.store, { y: 2 });
      network.settle();
      expect([b.store.get(), b.sent, b.errors]).toEqual([{ x: 0, y: 2, z: 0 }, [], []]);
    });

    test.each([
      ['delays', (held) => held.shift()],
      ['debounces', (held) => held.splice(0).at(-1)],
    ])("that %s a peer's changes loses no write", (_, take) => {
      const network = new Network();
      const [a, b] = network.meet(create);
      const held: (() => void)[] = [];
      intercept(b.store, ({ value, origin }, next) => {
        if (origin === 'peer') held.push(() => next(value));
        else next(value);
      });
      patch(a.store, { x: 1 });
      patch(a.store, { y: 2 });
      network.settle();
      patch(b.store, { z: 3 });
      for (let count = 0; held.length && count < 100; count++) take(held)();
      network.settle();
      expect([held.length, b.sent.length]).toEqual([0, 1]);
      for (const { store } of [a, b]) expect(store.get()).toEqual({ x: 1, y: 2, z: 3 });
    });
  });
});

describe('a value that cannot be sent', () => {
  class Unknown {}

  test.each([
    ['a function', () => {}, /function/],
    ['an unregistered class', new Unknown(), /Unknown.*registerClass/],
    ['one nested too deep', nested(MAX_NESTING + 1), /nested more than/],
    ['one too long', 'x'.repeat(MAX_TEXT_LENGTH), /limit is/],
  ])('is reported, stays here and holds nothing back: %s', (_, bad, reason) => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore<any>({ x: 0, y: 0 }));
    patch(a.store, { x: 1, bad });
    patch(b.store, { y: 2 });
    network.settle();
    expect(a.errors).toEqual([expect.stringMatching(/cannot send bad/)]);
    expect(a.errors[0]).toMatch(reason);
    expect(a.store.get()).toMatchObject({ x: 1, y: 2 });
    expect(a.store.get().bad === bad).toBe(true);
    expect(b.store.get()).toEqual({ x: 1, y: 2 });
  });

  test('in the initial value is left out, and stays when a peer has state', () => {
    const network = new Network();
    const [a, b] = [1, 2].map((id) => network.join(createStore({ x: 0, getId: () => id })));
    patch(a.store, { x: 1 });
    network.settle();
    expect([b.store.get().x, b.store.get().getId()]).toEqual([1, 2]);
    expect(b.errors).toEqual([expect.stringMatching(/cannot send getId/)]);
  });

  test('is sent once it is put right, with what was written beside it', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore<any>({}));
    a.store.set({ user: { name: 'Ada', greet() {} } });
    field(a.store, 'user', 'greet').set('Hello');
    network.settle();
    expect(b.store.get()).toEqual({ user: { name: 'Ada', greet: 'Hello' } });
  });

  test('can be, with its class registered', () => {
    class Money {
      constructor(readonly cents: number) {}
    }
    registerClass('Money', Money, { encode: (m) => m.cents, decode: (cents) => new Money(cents) });
    const network = new Network();
    const [a, b] = network.meet(() => createStore({ price: new Money(1) }));
    a.store.set({ price: new Money(2) });
    network.settle();
    expect(b.store.get()).toStrictEqual({ price: new Money(2) });
  });
});

test('a peer that cannot read a value catches up once it is replaced', () => {
  class Newer {}
  registerClass('Newer', Newer, { encode: () => 0, decode: () => new Newer() });
  const network = new Network();
  const a = network.join(createStore<any>({}));
  const transport = {
    connect: (client) =>
      network.transport().connect({
        ...client,
        receive: (message) =>
          client.receive(JSON.parse(JSON.stringify(message).replaceAll('Newer', 'Unheard'))),
      }),
  };
  const b = network.join(createStore<any>({}), { transport });
  for (const value of [{ item: new Newer() }, { x: 1 }]) {
    patch(a.store, value);
    network.settle();
  }
  expect(b.store.get()).toEqual({ x: 1 });
  expect(b.errors.at(-1)).toContain('registerClass');
  patch(a.store, { item: null });
  network.settle();
  expect(b.store.get()).toEqual({ x: 1, item: null });
});

test.each([
  ['alone', (list) => list],
  ['in a combined store', (list) => combine({ list })],
])('a collection and an array, %s, ignore each other and say why', (_, wrap) => {
  const network = new Network();
  const items = collection([{ id: 1 }], { key: (item) => item.id });
  const array = createStore([{ id: 2 }]);
  const peers = [items, array].map((list) => network.join(wrap(list)));
  items.put({ id: 3 });
  array.set([{ id: 4 }]);
  network.settle();
  expect([items.get(), array.get()]).toEqual([[{ id: 1 }, { id: 3 }], [{ id: 4 }]]);
  for (const { errors } of peers) expect(errors).toEqual([expect.stringContaining('collection')]);
});

test('a part of a combined store that a peer lacks keeps its value', () => {
  const network = new Network();
  const list = () => collection([{ id: 1 }], { key: (item) => item.id });
  const old = network.join(combine({ a: list(), b: list() }));
  const fresh = network.join(combine({ b: list(), a: list(), added: createStore('default') }));
  patch(old.store, { a: [] });
  network.settle();
  expect(fresh.store.get()).toEqual({ a: [], b: [{ id: 1 }], added: 'default' });
  patch(fresh.store, { added: 'written' });
  patch(old.store, { b: [] });
  network.settle();
  expect(fresh.store.get()).toEqual({ a: [], b: [], added: 'written' });
  expect([old.store.get(), old.errors, fresh.errors]).toEqual([{ a: [], b: [] }, [], []]);
});

test('a transport whose send rejects is reported', async () => {
  const send = () => Promise.reject(new Error('No receiver'));
  const { errors } = new Network().join(createStore(0), {
    transport: { connect: () => ({ send, close() {} }) },
  });
  await idle();
  expect(errors).toEqual([expect.stringContaining('Check its transport: No receiver')]);
});

test('a transport that throws never throws out of a write', () => {
  const store = createStore(0);
  const send = () => {
    throw new Error('Closed');
  };
  const { stop } = sync(store, { name: 'n', transport: { connect: () => ({ send, close() {} }) } });
  takeErrors();
  store.set(1);
  stop();
  expect([store.get(), takeErrors()]).toEqual([1, [expect.stringMatching(/reach.*Closed/)]]);
});

test('an onError that throws stops nothing', () => {
  const network = new Network();
  const onError = () => {
    throw new Error('Handler');
  };
  const a = network.join(createStore<any>({}), { onError });
  const b = network.join(createStore<any>({}));
  a.store.set({ x: 1, bad() {} });
  network.settle();
  expect([b.store.get(), takeErrors()]).toEqual([{ x: 1 }, ['Handler']]);
});
