// Yjs merges edits to one shared type. This merges the rest: edits that were made to a value other
// than the one that the document has now.

import { deepEqual } from '../data/deep-equal';
import { labelOf, matchItems } from './match';
import { areAlike, isEntries, isLocalOnly } from './nodes';
import type { Entries, Items, Node, MaybeNode } from './nodes';

/** `theirs`, with the edits that turned `base` into `ours`. Where both changed a value, ours wins. */
export function merge(base: MaybeNode, ours: Node, theirs: MaybeNode): Node;
export function merge(base: MaybeNode, ours: MaybeNode, theirs: MaybeNode): MaybeNode;
export function merge(base: MaybeNode, ours: MaybeNode, theirs: MaybeNode): MaybeNode {
  if (deepEqual(base, theirs)) return ours;
  if (deepEqual(base, ours) || isLocalOnly(ours)) return theirs;
  if (!areAlike(ours, theirs)) return ours;
  const known = areAlike(base, ours) ? base : undefined;
  return isEntries(ours)
    ? mergeEntries((known as Entries | undefined) ?? new Map(), ours, theirs as Entries)
    : mergeItems((known as Items | undefined) ?? [], ours as Items, theirs as Items);
}

/**
 * As `merge`, for edits that Yjs has merged into `theirs` already. It restores those that lost to a
 * concurrent write. An insertion never loses, and a removal still beats an edit inside.
 */
export function restoreLostEdits(base: MaybeNode, ours: Node, theirs: Node): Node;
export function restoreLostEdits(base: MaybeNode, ours: MaybeNode, theirs: MaybeNode): MaybeNode;
export function restoreLostEdits(base: MaybeNode, ours: MaybeNode, theirs: MaybeNode): MaybeNode {
  if (!areAlike(base, ours)) return merge(base, ours, theirs);
  if (!areAlike(ours, theirs) || deepEqual(base, ours)) return theirs;
  if (isEntries(ours))
    return mergeEntries(base as Entries, ours, theirs as Entries, restoreLostEdits);
  const [oldItems, ourItems, theirItems] = [base, ours, theirs] as [Items, Items, Items];
  const ourVersions = new Map(
    matchItems(oldItems, ourItems, true).map((origin, index) => [origin, ourItems[index]!]),
  );
  return matchItems(oldItems, theirItems, false).map((origin, index) =>
    origin !== undefined && ourVersions.has(origin)
      ? restoreLostEdits(oldItems[origin], ourVersions.get(origin)!, theirItems[index]!)
      : theirItems[index]!,
  );
}

function mergeEntries(
  base: Entries,
  ours: Entries,
  theirs: Entries,
  mergeChild: (base: MaybeNode, ours: MaybeNode, theirs: MaybeNode) => MaybeNode = merge,
): Entries {
  const merged = new Map(theirs);
  for (const name of new Set([...base.keys(), ...ours.keys()])) {
    const child = mergeChild(base.get(name), ours.get(name), theirs.get(name));
    if (child === undefined) merged.delete(name);
    else merged.set(name, child);
  }
  return merged;
}

function mergeItems(base: Items, ours: Items, theirs: Items): Items {
  // Their list may have nothing to do with `base`, so a position there proves nothing.
  const theirOrigins = matchItems(base, theirs, false);
  const keptByThem = new Set(theirOrigins);
  const theirAdditions = theirs.filter((_, index) => theirOrigins[index] === undefined);
  const isAlreadyThere = matchOnce(theirAdditions.map(labelOf));

  /** By index in `base`: our version of the item, and what we put before it. */
  const kept = new Map<number, Node[]>();
  let added: Node[] = [];
  matchItems(base, ours, true).forEach((origin, index) => {
    const item = ours[index]!;
    if (origin !== undefined && keptByThem.has(origin)) {
      kept.set(origin, [...added, item]);
      added = [];
    } else if (origin === undefined || !deepEqual(base[origin], item)) {
      if (!isAlreadyThere(labelOf(item))) added.push(item);
    }
  });

  const merged = theirs.flatMap((item, index): Items => {
    const origin = theirOrigins[index];
    if (origin === undefined) return [item];
    const run = kept.get(origin);
    return run ? [...run.slice(0, -1), merge(base[origin], run.at(-1)!, item)] : [];
  });
  return [...merged, ...added];
}

/** A test that passes once for each time that a label is listed. */
function matchOnce(labels: string[]): (label: string) => boolean {
  const counts = new Map<string, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  return (label) => {
    const left = counts.get(label) ?? 0;
    counts.set(label, left - 1);
    return left > 0;
  };
}
