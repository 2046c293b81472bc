import { align, type Gap } from './align';
import type { VisitChild } from './diff';
import { same } from './plain';

/**
 * Goes through two arrays from the front. It reports each of the `gaps`, and visits the other items
 * in pairs, unless they are the same. An index counts in the array as the gaps before it left it.
 */
export function forEachUnsharedItem(
  before: unknown[],
  after: unknown[],
  gaps: Gap[],
  visit: VisitChild,
  onSplice: (index: number, removed: unknown[], inserted: unknown[]) => void,
): void {
  let [oldIndex, index] = [0, 0];
  const visitPairsUntil = (end: number): void => {
    for (; index < end; index++, oldIndex++) {
      if (!same(before[oldIndex], after[index])) visit(index, before[oldIndex], after[index]);
    }
  };
  for (const { from, removed, to, inserted } of gaps) {
    visitPairsUntil(to);
    [oldIndex, index] = [from + removed, to + inserted];
    onSplice(to, before.slice(from, oldIndex), after.slice(to, index));
  }
  visitPairsUntil(after.length);
}

/** As `align`. Where as many were added as removed, each counts as an edit of the one that was there. */
export function splicesBetween(before: readonly unknown[], after: readonly unknown[]): Gap[] {
  return align(before, after).filter(({ removed, inserted }) => removed !== inserted);
}

/** As `items.splice`, whose arguments a long list would overflow. */
export function splice(
  items: unknown[],
  index: number,
  removed: number,
  inserted: unknown[],
): void {
  for (const item of inserted.concat(items.splice(index).slice(removed))) items.push(item);
}
