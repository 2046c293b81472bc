import { expect } from 'vitest';
import { revive } from '../src/codec/codec';
import { createStore } from '../src/index';
import { seal } from '../src/persist/envelope';
import { persist } from '../src/persist/index';

/** A page visit: a new store on the storage, under the key `k`. */
export function visit(initial: any, storage: any, options = {}) {
  const store = createStore(initial);
  return { store, ...persist(store, { key: 'k', storage, ...options }) };
}

/** A synchronous storage, with its texts and the writes that it got. */
export function memoryStorage(entries: Record<string, string> = {}) {
  const texts = new Map(Object.entries(entries));
  const writes: string[] = [];
  return {
    texts,
    writes,
    getItem: (key: string) => texts.get(key) ?? null,
    setItem(key: string, text: string) {
      writes.push(key);
      texts.set(key, text);
    },
    removeItem: (key: string) => void texts.delete(key),
  };
}

/** A storage whose every call waits until the test lets it through. */
export function gatedStorage(entries: Record<string, string> = {}) {
  const memory = memoryStorage(entries);
  const waiting: { name: string; pass(): void; fail(error: unknown): void }[] = [];
  const gate = (name: string, call: () => any) =>
    new Promise<any>((resolve, fail) => waiting.push({ name, pass: () => resolve(call()), fail }));
  return {
    ...memory,
    waiting,
    getItem: (key: string) => gate('get', () => memory.getItem(key)),
    setItem: (key: string, text: string) => gate('set', () => memory.setItem(key, text)),
    removeItem: (key: string) => gate('remove', () => memory.removeItem(key)),
    /** Lets calls through until none is left, or the next one is named `stopAt`. */
    async open(stopAt?: string) {
      for (await idle(); waiting.length && waiting[0].name !== stopAt; await idle()) {
        waiting.shift()!.pass();
      }
    },
  };
}

/** Resolves once every promise that can settle has. */
export function idle() {
  return new Promise((resolve) => setImmediate(resolve));
}

/** The text that `persist` saves for a value. */
export function stored(data: unknown, version = 0) {
  return seal({ version, data, removed: [] });
}

/** The value in a text that `persist` saved. */
export function dataOf(text: string | null | undefined) {
  const { state, data } = JSON.parse(text!);
  return state === undefined ? revive(data) : state;
}

/** A text less its stamps, whose times differ from run to run, and a backup's mark. */
function withoutStamps(text: string) {
  return text.replace(/(,"stamps":\[\{"base".*\])?(,"backup":true)?\}$/, '}');
}

// `toEqual` takes a saved text for the `stored` text of its value.
expect.addEqualityTesters([
  (a, b) => (typeof a === 'string' && typeof b === 'string' && withoutStamps(a) === b) || undefined,
]);
