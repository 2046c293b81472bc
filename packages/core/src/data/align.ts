/** A stretch where two lists differ: `removed` items at `from` gave way to `inserted` items at `to`. */
export interface Gap {
  from: number;
  removed: number;
  to: number;
  inserted: number;
}

/**
 * The stretches in which two lists of ids differ, in order. As many ids as possible stay put, so
 * moving one of many is one removal and one insertion. O(n log n), and O(n) for a single stretch.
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

/** The positions of a longest increasing subsequence, passing over `undefined`. */
export function longestIncreasingSubsequence(values: readonly (number | undefined)[]): number[] {
  // `ends[n]` is where the lowest-ending rise of length n + 1 ends.
  const ends: number[] = [];
  const predecessors: (number | undefined)[] = Array(values.length);
  values.forEach((value, position) => {
    if (value === undefined) return;
    let low = 0;
    let high = ends.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[ends[middle]!]! < value) low = middle + 1;
      else high = middle;
    }
    predecessors[position] = ends[low - 1];
    ends[low] = position;
  });

  const rise: number[] = [];
  for (let at = ends.at(-1); at !== undefined; at = predecessors[at]) rise.push(at);
  return rise.reverse();
}
