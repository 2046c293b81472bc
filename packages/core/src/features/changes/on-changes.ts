import { deepCopy } from '../../data/deep-copy';
import type { Difference } from '../../data/diff';
import { movesBetween } from '../../data/key-order';
import { ABSENT, startsWith, type Path } from '../../data/path';
import { addBranch, type PathTrie } from '../../data/path-trie';
import type { Action, GraphNode, Origin } from '../../runtime/protocol';
import { untilAborted, type SignalOptions } from '../../runtime/signal';
import { requireNode } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { differencesOf, type Change, type OrderChange } from '../../writes/changes';
import { partsOf, type Part } from '../../writes/parts';
import { isSorted, itemAccess } from '../../writes/slots';
import { observe } from '../../writes/observe';

export interface StoreChange {
  /** Object and Map keys. In a collection it begins with an item's key. */
  path: readonly unknown[];
  /** A copy of what was there. Absent if the key is new. */
  before?: unknown;
  /** A copy of what is there now. Absent if the key was removed. */
  after?: unknown;
  /** On an item that was moved, or added before the end: the key that it follows, `null` if none. */
  previousKey?: unknown;
  /** Who made the write, when it was no edit on this page. */
  origin: Origin | undefined;
  /** The reducer or action that made the write. */
  action: Action | undefined;
}

/**
 * Calls `listener` after each batch that changed the store, with what changed, in order. Returns the
 * function that stops it.
 *
 * @example
 * onChanges(issues, (changes) => send(changes.filter(({ origin }) => origin !== 'peer')));
 */
export function onChanges(
  store: Readable<unknown>,
  listener: (changes: StoreChange[]) => void,
  options?: SignalOptions,
): () => void {
  const parts = partsOf(requireNode(store, 'onChanges'));
  if (typeof listener !== 'function') {
    throw new TypeError('Crosstore: onChanges() needs a function to call.');
  }
  const onBatch = (changes: Change[]): void => {
    const records = recordsOf(changes, parts);
    if (records.length) listener(records);
  };
  return untilAborted(options?.signal, () => observe({ store }, onBatch).stop);
}

function recordsOf(changes: Change[], parts: Part[]): StoreChange[] {
  // Going backwards, this has each item that the batch wrote as it was at the change in hand.
  const written: PathTrie<{ item: unknown }> = {};
  const groups = changes.reverse().map((change) => {
    const { records, orders, origin, action } = change;
    for (const { path, after } of records) addBranch(written, path).item = after;
    const edits = records.filter(({ before }) => before !== ABSENT);
    const placed = orders.flatMap((order) => {
      const { node } = parts.find(({ at }) => startsWith(order.at, at))!;
      return placedItems(order, node, (path) => addBranch(written, path).item);
    });
    for (const { path, before } of records) addBranch(written, path).item = before;

    // The snapshots are shared with undo and the replica, so the listener gets copies.
    return [...differencesOf({ ...change, records: edits }), ...placed].map(
      ({ before, after, ...place }) => ({
        ...place,
        ...(before !== ABSENT && { before: deepCopy(before, { instances: true }) }),
        ...(after !== ABSENT && { after: deepCopy(after, { instances: true }) }),
        origin,
        action,
      }),
    );
  });
  return groups.reverse().flat();
}

/** The items that came or moved, first to last. In a sorted collection their place goes without saying. */
function placedItems(
  { at, before, after }: OrderChange,
  collection: GraphNode,
  writtenItemAt: (path: Path) => unknown,
): Difference[] {
  const sorted = isSorted(collection);
  const moves = movesBetween(before, after)
    .filter((move) => move.after !== undefined && (move.before === undefined || !sorted))
    .sort((a, b) => a.after! - b.after!);
  return moves.map((move, index) => {
    const path = [...at, move.key];
    const item = writtenItemAt(path) ?? itemAccess.get(collection)!.get(move.key);
    const isNew = move.before === undefined;
    const record = { path, before: isNew ? ABSENT : item, after: item };
    const goesLast = isNew && after.length - move.after! === moves.length - index;
    if (sorted || goesLast) return record;
    return { ...record, previousKey: after.shared[move.after! - 1] ?? null };
  });
}
