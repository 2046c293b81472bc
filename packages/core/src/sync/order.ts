// A collection's order is a number for each item, so that a move is a write to that item alone.

import { longestIncreasingSubsequence } from '../data/align';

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

export function firstOrder(keys: unknown[]): Order {
  return new Map(keys.map((key, index) => [key, index * STEP]));
}

/** Positions for keys that go after the item at `last`, or into an empty collection. */
export function appendedOrder(keys: unknown[], last: number | undefined): Order {
  const positions = [last, ...keys.map(() => undefined)];
  fillGap(positions, 1);
  return new Map(keys.map((key, index) => [key, positions[index + 1]!]));
}

/** Positions that put `keys` in order, with as few as possible differing from `old`. */
export function reorder(keys: unknown[], old: Order): Order {
  const positions = keepRising(keys.map((key) => old.get(key)));
  if (keys.length === old.size && !positions.includes(undefined)) return old;
  for (let start = 0; start < keys.length; start++) {
    if (positions[start] === undefined) start = fillGap(positions, start);
  }
  return new Map(keys.map((key, index) => [key, positions[index]!]));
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
