// A collection's order is a number for each item, so that a move is a write to that item alone.

import { longestIncreasingSubsequence } from '../data/align';
import { appendedKeys, keysIn, lastKeyIn, type KeyOrder } from '../data/key-order';

export type Order = ReadonlyMap<unknown, number>;

/** Closer than this, neighbours are spread out again. Well above the precision of a date in ms. */
const MIN_GAP = 0.00390625;
const STEP = 1024;

/** Items that two peers put at one position go by key. An item with no position goes last. */
export function inOrder(keys: Iterable<unknown>, order: Order): unknown[] {
  const nameOf = (key: unknown): string => `${typeof key} ${String(key)}`;
  return Array.from(keys, (key) => ({ key, at: order.get(key) ?? Infinity }))
    .sort((a, b) => a.at - b.at || (nameOf(a.key) < nameOf(b.key) ? -1 : 1))
    .map(({ key }) => key);
}

export function firstOrder(keys: Iterable<unknown>): Order {
  const order = new Map<unknown, number>();
  for (const key of keys) order.set(key, firstPosition(order.size));
  return order;
}

export function firstPosition(index: number): number {
  return index * STEP;
}

/** The positions to write if `after` only has more keys at its end. It takes constant time. */
export function appendedPositions(
  before: KeyOrder,
  after: KeyOrder,
  old: Order,
): Order | undefined {
  const keys = appendedKeys(before, after);
  const last = before.length ? old.get(lastKeyIn(before)) : undefined;
  if (!keys || (before.length && last === undefined)) return undefined;
  const positions = [last, ...keys.map(() => undefined)];
  fillGap(positions, 1);
  return new Map(keys.map((key, index) => [key, positions[index + 1]!]));
}

/** As few positions as must be written to put the keys in this order. */
export function movedPositions(order: KeyOrder, old: Order): Order {
  const keys = keysIn(order);
  const positions = keepRising(keys.map((key) => old.get(key)));
  for (let start = 0; start < keys.length; start++) {
    if (positions[start] === undefined) start = fillGap(positions, start);
  }
  const moved = new Map<unknown, number>();
  keys.forEach(
    (key, index) => positions[index] === old.get(key) || moved.set(key, positions[index]!),
  );
  return moved;
}

type Positions = (number | undefined)[];

/** Keeps the longest strictly rising subsequence, and blanks the rest. */
function keepRising(positions: Positions): Positions {
  const kept: Positions = positions.map(() => undefined);
  for (const index of longestIncreasingSubsequence(positions)) kept[index] = positions[index];
  return kept;
}

/** Fills the blanks from `start` on, with neighbours if there is no room. Returns where it ended. */
function fillGap(positions: Positions, start: number): number {
  let end = start;
  for (let reach = 1; ; reach *= 2) {
    while (end < positions.length && positions[end] === undefined) end++;
    const count = end - start;
    const low = positions[start - 1];
    const high = positions[end];
    const isOpen = low === undefined || high === undefined;
    const step = isOpen ? STEP : (high - low) / (count + 1);
    // A wider stretch must leave more room, or the next insert would spread it again.
    if (isOpen || step >= MIN_GAP * reach) {
      // Appending goes by the date, so that it also comes after items that this peer has not seen.
      const first =
        high === undefined ? Math.max((low ?? 0) + STEP, Date.now()) : high - step * count;
      for (let index = 0; index < count; index++) positions[start + index] = first + index * step;
      return end;
    }
    start = Math.max(0, start - reach);
    end = Math.min(positions.length, end + reach);
  }
}
