import { onTestFinished } from 'vitest';

export { record } from '../../../../packages/core/test/record';

export const byId = { key: (row) => row.id };

export const rowsOf = (...ids: string[]) => ids.map((id) => ({ id, count: 0 }));

class Money {
  constructor(readonly cents: number) {}
}

export function registerMoney(copy) {
  copy.registerClass('Money', Money, {
    encode: (money) => money.cents,
    decode: (cents) => new Money(cents),
  });
}

/** One of each kind of value that can be stored and sent. */
export const everyKind = () => ({
  text: '</script> \u2028 é 😀',
  numbers: [0, -0, 1.5, NaN, -Infinity, 2n ** 70n],
  nothing: [null, undefined],
  date: new Date(1e12),
  map: new Map<unknown, unknown>([
    [1, { deep: [true] }],
    ['1', new Set(['a'])],
  ]),
  bytes: new Uint8Array([1, 2, 255]),
  pattern: /a+/gi,
  price: new Money(5),
});

/** Resolves once every promise that can settle has. */
export const idle = () => new Promise((resolve) => setImmediate(resolve));

export function memoryStorage() {
  const texts = new Map<string, string>();
  return {
    texts,
    getItem: (key) => texts.get(key) ?? null,
    setItem: (key, text) => void texts.set(key, text),
    removeItem: (key) => void texts.delete(key),
  };
}

/** A channel for `sync`, whose messages travel as JSON and wait for `deliver`. */
export function createChannel() {
  const clients = new Set<any>();
  const queue: (() => void)[] = [];
  const transport = {
    connect(client) {
      clients.add(client);
      return {
        send(message) {
          const text = JSON.stringify(message);
          for (const to of clients) {
            if (to !== client) queue.push(() => to.receive(JSON.parse(text)));
          }
        },
        close: () => clients.delete(client),
      };
    },
  };
  return {
    join(copy, store, options = {}) {
      const running = copy.sync(store, { name: 'test', transport, ...options });
      onTestFinished(running.stop);
      return running;
    },
    async deliver() {
      for (await idle(); queue.length; await idle()) queue.shift()!();
    },
  };
}
