import { ABSENT, diff, kindOf, type Change, type Difference } from '../core';

type Path = Difference['path'];

/** The paths that a change altered, as they are asked for. Unlike core's, they lead into arrays. */
export function* differencesOf({ records }: Change): Iterable<Difference> {
  for (const record of records) yield* refine(record.diff(), record.path, new Set());
}

function* refine(differences: Difference[], at: Path, seen: Set<unknown>): Iterable<Difference> {
  for (const { path, before, after } of differences) {
    const whole = [...at, ...path];
    if (kindOf(before) === 'array' && kindOf(after) === 'array' && !seen.has(after)) {
      yield* compareArrays(before as unknown[], after as unknown[], whole, seen.add(after));
    } else yield { path: whole, before, after };
  }
}

/** Leaving out a common end makes an insertion or a removal one difference, not one for each item. */
function* compareArrays(
  before: unknown[],
  after: unknown[],
  at: Path,
  seen: Set<unknown>,
): Iterable<Difference> {
  let [beforeEnd, afterEnd] = [before.length, after.length];
  const isSame = (a: unknown, b: unknown): boolean => a === b || !diff(a, b).length;
  while (beforeEnd && afterEnd && isSame(before[beforeEnd - 1], after[afterEnd - 1])) {
    beforeEnd--;
    afterEnd--;
  }
  for (let index = 0; index < Math.max(beforeEnd, afterEnd); index++) {
    const from = index < beforeEnd ? before[index] : ABSENT;
    const to = index < afterEnd ? after[index] : ABSENT;
    if (from !== to) yield* refine(diff(from, to), [...at, index], seen);
  }
}
