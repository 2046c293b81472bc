import { align } from './align';

/**
 * The order of a collection's keys at one moment: the first `length` of `shared`. Later orders that
 * only add keys at the end use the same array, so appending costs the same at any size.
 */
export interface KeyOrder {
  readonly shared: unknown[];
  readonly length: number;
}

/** A key's index in two orders. It has no `before` if it was added, and no `after` if removed. */
export interface Move {
  key: unknown;
  before: number | undefined;
  after: number | undefined;
}

export function orderOf(keys: Iterable<unknown>): KeyOrder {
  const shared = [...keys];
  return { shared, length: shared.length };
}

export function keysIn({ shared, length }: KeyOrder): unknown[] {
  return shared.slice(0, length);
}

export function lastKeyIn({ shared, length }: KeyOrder): unknown {
  return shared[length - 1];
}

export function withKeyLast(order: KeyOrder, key: unknown): KeyOrder {
  const shared = order.shared.length === order.length ? order.shared : keysIn(order);
  return { shared, length: shared.push(key) };
}

/** The keys that `after` has at its end, if it is known to differ from `before` in nothing else. */
export function appendedKeys(before: KeyOrder, after: KeyOrder): unknown[] | undefined {
  if (before.shared !== after.shared || before.length > after.length) return undefined;
  return after.shared.slice(before.length, after.length);
}

/** As few moves as turn one order into the other. Linear in the size, unless keys were only appended. */
export function movesBetween(before: KeyOrder, after: KeyOrder): Move[] {
  const appended = appendedKeys(before, after);
  if (appended) {
    return appended.map((key, at) => ({ key, before: undefined, after: before.length + at }));
  }
  const moves = new Map<unknown, Move>();
  const moveOf = (key: unknown): Move =>
    moves.get(key) ?? moves.set(key, { key, before: undefined, after: undefined }).get(key)!;
  for (const { from, removed, to, inserted } of align(keysIn(before), keysIn(after))) {
    for (let at = from; at < from + removed; at++) moveOf(before.shared[at]).before = at;
    for (let at = to; at < to + inserted; at++) moveOf(after.shared[at]).after = at;
  }
  return [...moves.values()];
}
