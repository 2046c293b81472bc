import { expect, test, vi } from 'vitest';
import { watchErrors } from '../../test/errors';
import { batch, collection, combine, computed, createStore, reducers, transaction } from '../index';
import { logger } from './index';

const takeErrors = watchErrors();

function fakeConsole() {
  const lines: unknown[][] = [];
  return { lines, log: (...line: unknown[]) => void lines.push(line) };
}

test('logs each action of a batch with its arguments, until it is stopped', () => {
  const count = createStore(0, { name: 'count' });
  const { add } = reducers(count, { add: (value, amount: number) => value + amount });
  const console = fakeConsole();
  const stop = logger(count, { console });
  batch(() => {
    add(2);
    count.set(9);
  });
  stop();
  add(1);
  expect(console.lines).toEqual([
    ['add', { args: [2], previous: 0, value: 2 }],
    ['count/set', { previous: 2, value: 9 }],
  ]);
});

test('uses the global console, and starts no writable store', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const start = vi.fn();
  const count = createStore(0, { start });
  logger(count);
  count.set(1);
  expect(log.mock.calls).toEqual([['store/set', { previous: 0, value: 1 }]]);
  expect(start).not.toHaveBeenCalled();
  log.mockRestore();
});

test('logs what the filter passes, and nothing of a failed transaction', () => {
  const count = createStore(0);
  const console = fakeConsole();
  logger(count, { console, filter: ({ value, previous }) => value < previous });
  count.set(5);
  count.set(3);
  expect(() =>
    transaction(() => {
      count.set(1);
      throw new Error('no');
    }),
  ).toThrow('no');
  expect(console.lines).toEqual([['store/set', { previous: 5, value: 3 }]]);
});

test('logs values that a later in-place edit does not change', () => {
  const tags = createStore<string[]>([], { name: 'tags' });
  const console = fakeConsole();
  logger(tags, { console, filter: ({ value, previous }) => value.length > previous.length });
  for (const tag of ['a', 'b']) tags.update((all) => (all.push(tag), all));
  expect(console.lines).toEqual([
    ['tags/edit', { previous: [], value: ['a'] }],
    ['tags/edit', { previous: ['a'], value: ['a', 'b'] }],
  ]);
});

test('logs a computed store', () => {
  const count = createStore(1);
  const console = fakeConsole();
  logger(
    computed(() => count.get() * 2, { name: 'double' }),
    { console },
  );
  count.set(2);
  expect(console.lines).toEqual([['double/recompute', { previous: 2, value: 4 }]]);
});

test('a filter that throws is reported, and does not reach the writer', () => {
  const count = createStore(0);
  logger(count, {
    filter() {
      throw new Error('broken filter');
    },
  });
  count.set(1);
  expect([count.get(), takeErrors()]).toEqual([1, ['broken filter']]);
});

test('refuses bad arguments', () => {
  expect(() => logger({} as any)).toThrow('needs a Crosstore store');
  expect(() => logger(createStore(0), { console: {} as any })).toThrow('log method');
});

test("a collection's size and keys are recomputed, never set", () => {
  const rows = collection([{ id: 1 }], { key: ({ id }) => id, name: 'rows' });
  const console = fakeConsole();
  for (const store of [rows.size, rows.keys]) logger<unknown>(store, { console });
  rows.put({ id: 2 });
  rows.put({ id: 2 });
  expect(console.lines).toEqual([
    ['rows/recompute', { previous: 1, value: 2 }],
    ['rows/recompute', { previous: [1], value: [1, 2] }],
  ]);
});

test('a filter can tell by identity which part of a combined store changed', () => {
  const rows = collection([{ id: 1 }], { key: ({ id }) => id });
  const count = createStore(0);
  const { add } = reducers(count, { add: (value) => value + 1 });
  const seen = [];
  logger(combine({ rows, count }), {
    filter({ value, previous }) {
      seen.push([value.rows !== previous.rows, value.rows === rows.get()]);
      return false;
    },
  });
  rows.put({ id: 2 });
  batch(() => [add(), count.set(5)]);
  expect(seen).toEqual([
    [true, true],
    [false, true],
    [false, true],
  ]);
});

test("a change of a collection's order counts in a title like any other path", () => {
  const rows = collection([{ id: 'a' }, { id: 'b' }], { key: ({ id }) => id });
  const count = createStore(0);
  const console = fakeConsole();
  logger(combine({ rows, count }), { console });
  const reverse = () => rows.update((items) => items.toReversed());
  reverse();
  batch(() => [reverse(), count.set(1)]);
  rows.remove('a');
  expect(console.lines.map(([title]) => title)).toEqual(
    ['set rows', 'set', 'set rows.a'].map((what) => `{ rows, count }/${what}`),
  );
});
