import { lowerBound } from './binary-search';

/** A range where two lists differ: `removed` items at `from` were replaced by `inserted` at `to`. */
export interface Gap {
  from: number;
  removed: number;
  to: number;
  inserted: number;
}

/**
 * The ranges in which two lists of ids differ, in order. As many ids as possible stay put, so
 * moving one of many is one removal and one insertion. O(n log n), and O(n) for a single range.
 */
export function align(before: readonly unknown[], after: readonly unknown[]): Gap[] {
  let start = 0;
  let beforeEnd = before.length;
  let afterEnd = after.length;
  while (start < beforeEnd && start < afterEnd && before[start] === after[start]) start++;
  while (start < beforeEnd && start < afterEnd && before[beforeEnd - 1] === after[afterEnd - 1]) {
    beforeEnd--;
    afterEnd--;
  }

  // Filled from the back, so that popping pairs repeated ids from the front.
  const oldIndexes = new Map<unknown, number[]>();
  for (let index = beforeEnd - 1; index >= start; index--) {
    const indexes = oldIndexes.get(before[index]);
    if (indexes) indexes.push(index);
    else oldIndexes.set(before[index], [index]);
  }
  const origins = after.slice(start, afterEnd).map((id) => oldIndexes.get(id)?.pop());

  const gaps: Gap[] = [];
  let from = start;
  let to = start;
  const closeGap = (fromEnd: number, toEnd: number): void => {
    if (from < fromEnd || to < toEnd) {
      gaps.push({ from, removed: fromEnd - from, to, inserted: toEnd - to });
    }
    from = fromEnd + 1;
    to = toEnd + 1;
  };
  for (const offset of longestIncreasingSubsequence(origins))
    closeGap(origins[offset]!, start + offset);
  closeGap(beforeEnd, afterEnd);
  return gaps;
}

/** The positions of a longest increasing subsequence, skipping `undefined`. */
export function longestIncreasingSubsequence(values: readonly (number | undefined)[]): number[] {
  // `ends[n]` is the position of the lowest value that ends a subsequence of length n + 1.
  const ends: number[] = [];
  const predecessors: (number | undefined)[] = Array(values.length);
  values.forEach((value, position) => {
    if (value === undefined) return;
    const length = lowerBound(ends.length, (index) => values[ends[index]!]! < value);
    predecessors[position] = ends[length - 1];
    ends[length] = position;
  });

  const positions: number[] = [];
  for (let at = ends.at(-1); at !== undefined; at = predecessors[at]) positions.push(at);
  return positions.reverse();
}
