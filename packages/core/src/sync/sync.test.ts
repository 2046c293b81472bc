import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { batch, createScope, createStore, transaction } from '../index';
import { sync } from './index';
import { deliver, Network } from '../../test/network';

describe('writes', () => {
  test('reach every peer, and none sends anything back', () => {
    const network = new Network();
    const [a, b, c] = network.meet(() => createStore(0));
    a.store.set(1);
    a.store.set(2);
    network.settle();
    expect([a, b, c].map(({ store }) => store.get())).toEqual([2, 2, 2]);
    expect([a, b, c].map(({ sent }) => sent.length)).toEqual([2, 0, 0]);
  });

  test('to different fields at the same moment all survive', () => {
    const network = new Network();
    const [a, b, c] = network.meet(() => createStore({ x: 0, y: 0 }));
    a.store.set({ x: 1, y: 0 });
    b.store.set({ x: 0, y: 2 });
    network.settle();
    for (const { store } of [a, b, c]) expect(store.get()).toEqual({ x: 1, y: 2 });
  });

  test('to one path end on the later one', () => {
    const network = new Network();
    const [a, b, c] = network.meet(() => createStore({ count: 0 }));
    b.store.set({ count: 1 });
    a.store.set({ count: 2 });
    network.queue.reverse();
    network.settle();
    for (const { store } of [a, b, c]) expect(store.get()).toEqual({ count: 2 });
  });

  test('that create the same parent at the same moment both survive', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore<Record<string, object>>({}));
    a.store.set({ user: { name: 'Ada' } });
    b.store.set({ user: { city: 'London' } });
    network.settle();
    for (const { store } of [a, b]) {
      expect(store.get()).toEqual({ user: { name: 'Ada', city: 'London' } });
    }
  });

  test('into an object that a peer removes leave no half of it behind', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore<object>({ user: { name: 'Ada', age: 36 } }));
    a.store.set({});
    b.store.set({ user: { name: 'Ada', age: 37 } });
    network.settle();
    expect([a.store.get(), b.store.get()]).toEqual([{}, {}]);
  });

  test('send only what changed, and keep the identity of the rest', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore({ count: 0, rest: { text: 'untouched' } }));
    const { rest } = b.store.get();
    a.store.update((value) => ({ ...value, count: 1 }));
    network.settle();
    expect(JSON.stringify(a.sent)).not.toContain('untouched');
    expect(b.store.get().count).toBe(1);
    expect(b.store.get().rest).toBe(rest);
  });

  test('in a batch arrive as one change', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore({ x: 0, y: 0 }));
    const seen: unknown[] = [];
    b.store.subscribe((value) => seen.push(value));
    batch(() => {
      a.store.set({ x: 1, y: 0 });
      a.store.set({ x: 1, y: 2 });
    });
    network.settle();
    expect(a.sent).toHaveLength(1);
    expect(seen).toEqual([
      { x: 0, y: 0 },
      { x: 1, y: 2 },
    ]);
  });

  test('that change nothing, or that a transaction takes back, are not sent', () => {
    const [a] = new Network().meet(() => createStore({ x: 0 }));
    a.store.set({ x: 0 });
    expect(() =>
      transaction(() => {
        a.store.set({ x: 1 });
        throw new Error('No');
      }),
    ).toThrow('No');
    expect(a.sent).toEqual([]);
  });

  test('from a peer outlive a transaction that was open when they came', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore({ x: 0, y: 0 }));
    a.store.set({ x: 1, y: 0 });
    expect(() =>
      transaction(() => {
        b.store.set({ x: 0, y: 1 });
        network.settle();
        throw new Error('No');
      }),
    ).toThrow('No');
    expect(b.store.get()).toEqual({ x: 1, y: 0 });
  });

  test("that a subscriber makes in answer to a peer's are sent", () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore({ x: 0, double: 0 }));
    b.store.subscribe(({ x, double }) => double === x * 2 || b.store.set({ x, double: x * 2 }));
    a.store.set({ x: 2, double: 0 });
    network.settle();
    expect(a.store.get()).toEqual({ x: 2, double: 4 });
  });

  test('keep Dates, Maps, Sets, BigInts and undefined, and a Map merges by key', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore<object>({ map: new Map() }));
    const rest = { date: new Date(5), set: new Set([1]), big: 1n, nothing: undefined };
    a.store.set({ ...rest, map: new Map([[1, 'a']]) });
    b.store.set({ map: new Map([[2, 'b']]) });
    network.settle();
    const map = new Map().set(1, 'a').set(2, 'b');
    for (const { store } of [a, b]) expect(store.get()).toStrictEqual({ ...rest, map });
  });

  test('treat __proto__ as a key like any other', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore<object>({}));
    a.store.set(JSON.parse('{"__proto__":{"x":1}}'));
    a.store.set(JSON.parse('{"__proto__":{"x":2}}'));
    network.settle();
    expect(JSON.stringify(b.store.get())).toBe('{"__proto__":{"x":2}}');
    expect(Object.getPrototypeOf(b.store.get())).toBe(Object.prototype);
    expect('x' in {}).toBe(false);
  });

  test('leave a getter a getter', () => {
    const network = new Network();
    const cart = (price: number) => ({
      price,
      get total() {
        return this.price * 2;
      },
    });
    const [a, b] = network.meet(() => createStore(cart(1)));
    a.store.set(cart(5));
    network.settle();
    expect(b.store.get().total).toBe(10);
  });
});

describe('edits in place', () => {
  const create = () => createStore({ address: { city: 'London', zip: 'N1' }, tags: ['a'] });

  test('are sent by path, and merge', () => {
    const network = new Network();
    const [a, b] = network.meet(create);
    a.store.update((form) => ((form.address.city = 'Paris'), form));
    b.store.update((form) => ((form.address.zip = '75001'), form));
    network.settle();
    for (const { store } of [a, b]) {
      expect(store.get().address).toEqual({ city: 'Paris', zip: '75001' });
    }
  });

  test('are seen in a value that came from a peer, again and again', () => {
    const network = new Network();
    const [a, b] = network.meet(create);
    for (const [index, { store }] of [a, b, b, a].entries()) {
      store.update((form) => (form.tags.push(String(index)), form));
      network.settle();
    }
    for (const { store } of [a, b]) expect(store.get().tags).toEqual(['a', '0', '1', '2', '3']);
  });
});

describe('joining', () => {
  test('late takes the current state, and resets nothing', () => {
    const network = new Network();
    const a = network.join(createStore<object>({ x: 0, gone: true }));
    a.store.set({ x: 1 });
    const b = network.join(createStore<object>({ x: 0, gone: true }));
    network.settle();
    expect([a.store.get(), b.store.get()]).toEqual([{ x: 1 }, { x: 1 }]);
  });

  test('takes the first initial value, where nobody has written', () => {
    const network = new Network();
    const peers = ['first', 'second'].map((text) => network.join(createStore(text)));
    network.settle();
    expect(peers.map(({ store }) => store.get())).toEqual(['first', 'first']);
  });

  test('keeps what the joiner wrote before the call, and before the answer', () => {
    const network = new Network();
    const a = network.join(createStore({ x: 0, y: 0, z: 0 }));
    a.store.set({ x: 1, y: 1, z: 1 });
    const store = createStore({ x: 0, y: 0, z: 0 });
    store.set({ x: 0, y: 2, z: 0 });
    network.join(store);
    store.set({ x: 0, y: 2, z: 3 });
    network.settle();
    for (const each of [a.store, store]) expect(each.get()).toEqual({ x: 1, y: 2, z: 3 });
  });

  test('keeps a write into an object that the others lack', () => {
    const network = new Network();
    const a = network.join(createStore<object>({}));
    const b = network.join(createStore<object>({ draft: { text: '', to: 'Ada' } }));
    b.store.set({ draft: { text: 'Hello', to: 'Ada' } });
    network.settle();
    for (const { store } of [a, b]) {
      expect(store.get()).toEqual({ draft: { text: 'Hello', to: 'Ada' } });
    }
  });

  test('gets the last write of a peer that left while it was on its way', () => {
    const network = new Network();
    const [a, , c] = network.meet(() => createStore(0));
    c.stop();
    a.store.set(1);
    a.stop();
    const slow = network.queue.splice(0);
    const late = network.join(createStore(0));
    network.settle();
    slow.forEach(deliver);
    network.settle();
    expect(late.store.get()).toBe(1);
  });

  test("gets that write too when its stamp is later than the joiner's hello", () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const network = new Network();
    const [a, , c] = network.meet(() => createStore(0));
    c.stop();
    a.store.set(1);
    a.stop();
    const slow = network.queue.splice(0);
    const late = network.join(createStore(0));
    network.settle();
    // Each tab counts for itself within a millisecond.
    const change = JSON.parse(slow[0].text);
    const from = change.from.replace(/\d{3}@/, '999@');
    for (const { to } of slow) to.receive({ ...change, from });
    network.settle();
    expect(late.store.get()).toBe(1);
  });

  test('again after stop() merges what both sides wrote meanwhile', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore({ x: 0, y: 0 }));
    b.stop();
    b.stop();
    a.store.set({ x: 1, y: 0 });
    b.store.set({ x: 0, y: 2 });
    network.settle();
    expect([a.store.get().y, b.store.get().x]).toEqual([0, 0]);
    network.join(b.store);
    network.settle();
    for (const { store } of [a, b]) expect(store.get()).toEqual({ x: 1, y: 2 });
  });

  test('under another name joins nothing', () => {
    const network = new Network();
    const a = network.join(createStore(0));
    const b = network.join(createStore(0), { name: 'other' });
    a.store.set(1);
    network.settle();
    expect([b.store.get(), b.errors]).toEqual([0, []]);
  });

  test('in a scope syncs that scope alone', () => {
    const network = new Network();
    const store = createStore(0);
    const scope = createScope();
    scope.run(() => network.join(store));
    const other = network.join(createStore(0));
    other.store.set(1);
    network.settle();
    expect([scope.run(store.get), store.get()]).toEqual([1, 0]);
    scope.run(() => store.set(2));
    store.set(3);
    network.settle();
    expect(other.store.get()).toBe(2);
  });
});

describe('lost messages', () => {
  test('are made up for when a later one shows the gap', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore({ x: 0, y: 0 }));
    a.store.set({ x: 1, y: 0 });
    network.queue.length = 0;
    a.store.set({ x: 1, y: 2 });
    network.settle();
    expect(b.store.get()).toEqual({ x: 1, y: 2 });
  });

  test('are made up for when more changes wait for them than are kept', () => {
    const network = new Network();
    const [a, b] = network.meet(() => createStore(0));
    a.store.set(-1);
    network.queue.length = 0;
    for (let count = 1; count <= 1100; count++) a.store.set(count);
    network.settle();
    expect(b.store.get()).toBe(1100);
  });

  test('are made up for, both ways, when the transport has reconnected', () => {
    const network = new Network();
    const [a, b, c] = network.meet(() => createStore({ x: 0, y: 0 }));
    a.store.set({ x: 1, y: 0 });
    b.store.set({ x: 0, y: 2 });
    network.queue.length = 0;
    [...network.clients][0]!.reconnected();
    network.settle();
    for (const { store } of [a, b, c]) expect(store.get()).toEqual({ x: 1, y: 2 });
  });
});

test('a store on two transports relays between them', () => {
  const left = new Network();
  const right = new Network(left.queue);
  const create = () => createStore({ x: 0, y: 0 });
  const host = create();
  const toLeft = left.join(host);
  right.join(host);
  const a = left.join(create());
  const b = right.join(create());
  left.settle();
  a.store.set({ x: 1, y: 0 });
  b.store.set({ x: 0, y: 2 });
  left.settle();
  for (const store of [host, a.store, b.store]) expect(store.get()).toEqual({ x: 1, y: 2 });
  toLeft.stop();
  b.store.set({ x: 3, y: 2 });
  left.settle();
  expect([host.get().x, a.store.get().x]).toEqual([3, 1]);
});

describe('ready', () => {
  const isResolved = (promise: Promise<void>) =>
    Promise.race([promise.then(() => true), vi.advanceTimersByTimeAsync(0).then(() => false)]);
  const withFakeTimers = (body: () => Promise<void>) => () => {
    vi.useFakeTimers();
    return body().finally(vi.useRealTimers);
  };

  test(
    'resolves with no peer, after a wait',
    withFakeTimers(async () => {
      const { ready } = new Network().join(createStore(0));
      vi.advanceTimersByTime(299);
      expect(await isResolved(ready)).toBe(false);
      vi.advanceTimersByTime(1);
      expect(await isResolved(ready)).toBe(true);
    }),
  );

  test(
    "resolves as soon as the store has a peer's state",
    withFakeTimers(async () => {
      const network = new Network();
      network.join(createStore(0)).store.set(1);
      const late = network.join(createStore(0));
      expect(await isResolved(late.ready)).toBe(false);
      network.settle();
      expect([await isResolved(late.ready), late.store.get()]).toEqual([true, 1]);
    }),
  );

  test(
    'resolves on stop(), which leaves no timer',
    withFakeTimers(async () => {
      const { ready, stop } = new Network().join(createStore(0));
      stop();
      expect([await isResolved(ready), vi.getTimerCount()]).toEqual([true, 0]);
    }),
  );
});

test('refuses options that cannot work, and says what to give', () => {
  const store = createStore(0, { name: 'count' });
  const transport = new Network().transport();
  expect(() => sync(store, { name: '', transport })).toThrow(/count.*needs a name/);
  expect(() => sync(store, { name: 'count' } as never)).toThrow('a transport');
  expect(() => sync(store, { name: 'count', transport, version: NaN })).toThrow('version NaN');
});

test('works with no global crypto, as in React Native', () => {
  vi.stubGlobal('crypto', undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  const network = new Network();
  const [a, b] = network.meet(() => createStore(0));
  a.store.set(1);
  network.settle();
  expect([b.store.get(), a.errors]).toEqual([1, []]);
});

test('a signal stops it, and one that is aborted starts nothing', async () => {
  const [network, controller] = [new Network(), new AbortController()];
  network.join(createStore(0), { signal: controller.signal });
  expect(network.clients.size).toBe(1);
  controller.abort();
  const late = network.join(createStore(0), { signal: controller.signal });
  await late.ready;
  expect([network.clients.size, late.sent]).toEqual([0, []]);
});
