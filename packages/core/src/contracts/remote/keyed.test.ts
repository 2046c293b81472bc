import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Network } from '../../../test/network';
import { record } from '../../../test/record';
import { pass, startClient, startServer } from '../../../test/remote';
import { soak } from '../../../test/soak';
import type { Collection } from '../../index';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

interface Row {
  id: number;
  rank: number;
  note?: unknown;
}
const key = ({ id }: Row) => id;

async function connect(size: number, options: object = {}, clientKey = key) {
  const network = new Network();
  const server = startServer(network);
  const initial = Array.from({ length: size }, (_, id): Row => ({ id, rank: id }));
  const rows = server.library.collection(initial, { key, ...options });
  const withdraw = server.own(rows);
  const client = startClient(network, { fallback: [], key: clientKey });
  const copy = client.contract as unknown as Collection<Row, number>;
  await pass(network);
  return { network, server, rows, withdraw, client, copy };
}

test('an edit or an append looks at no other item, on either side', async () => {
  const counted = vi.fn(key);
  const { network, rows, copy } = await connect(1000, { key: counted }, counted);
  const [seen, other] = [record(copy.item(5)), record(copy.item(6))];
  counted.mockClear();
  rows.put({ id: 1000, rank: 0 });
  rows.put({ id: 5, rank: -1 });
  rows.item(5).update((row) => Object.assign(row!, { rank: -2 }));
  await pass(network);
  expect(counted.mock.calls.length).toBeLessThan(20);
  expect([seen.map((row) => row!.rank), other.length, copy.size.get()]).toEqual([
    [5, -1, -2],
    1,
    1001,
  ]);
});

test('items are the same in every scope of the client, and end with the owner', async () => {
  const { network, rows, withdraw, client, copy } = await connect(2);
  const seen = [record(copy.item(1)), client.library.createScope().run(() => record(copy.item(1)))];
  rows.put({ id: 1, rank: 7 });
  withdraw();
  await pass(network);
  expect(seen.map((all) => all.map((row) => row?.rank))).toEqual(Array(2).fill([1, 7, undefined]));
});

test('an item that cannot be sent is reported, and made up for later', async () => {
  const { network, server, rows, copy } = await connect(2);
  server.library.batch(() => [
    rows.put({ id: 0, rank: 7 }),
    rows.put({ id: 1, rank: 1, note() {} }),
  ]);
  rows.put({ id: 1, rank: 8 });
  await pass(network);
  expect([copy.get(), server.errors.length]).toEqual([rows.get(), 1]);
});

test('a keyed client, a plain one and a newcomer all have the collection, whatever is written', async () => {
  const kinds = ['put', 'put', 'put', 'remove', 'edit', 'reverse', 'fail'] as const;
  const write = fc.tuple(fc.constantFrom(...kinds), fc.nat(9), fc.nat(9));
  const batches = fc.array(fc.array(write, { maxLength: 6 }), { minLength: 20, maxLength: 40 });
  const property = fc.asyncProperty(batches, fc.boolean(), async (batches, isSorted) => {
    const compare = (a: Row, b: Row) => a.rank - b.rank;
    const { network, server, rows, client, copy } = await connect(5, isSorted ? { compare } : {});
    const { batch, transaction } = server.library;
    const plain = startClient(network);
    const keys = record(copy.keys);
    for (const writes of batches) {
      batch(() => {
        for (const [kind, id, rank] of writes) {
          if (kind === 'put') rows.put({ id, rank, ...(rank % 2 && { note: [rank] }) });
          else if (kind === 'remove') rows.remove(id);
          else if (kind === 'edit')
            rows.item(id).update((row) => row && Object.assign(row, { note: rank }));
          else if (kind === 'reverse') rows.set([...rows.get()].reverse());
          else expect(() => transaction(() => [rows.put({ id, rank }), rows.put(null!)])).toThrow();
        }
      });
      await pass(network);
      expect([copy.get(), plain.contract.get()]).toEqual([rows.get(), rows.get()]);
      expect(keys.at(-1)).toEqual(rows.keys.get());
    }
    const newcomer = startClient(network);
    await pass(network);
    expect(newcomer.contract.get()).toEqual(rows.get());
    expect([...server.errors, ...client.errors, ...plain.errors]).toEqual([]);
    for (const side of [server, client, plain, newcomer]) side.stop();
  });
  await fc.assert(property, { seed: 1, numRuns: soak(20, 500), endOnFailure: true });
});
