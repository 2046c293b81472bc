// Undo must not overwrite what others have changed since. Their edits are only listed as they come,
// and checked against a step when it is taken, so one costs the same however long the history is.

import { addBranch, type PathTrie } from '../../data/path-trie';
import type { Edit } from './edits';
import type { Step } from './stack';

/** Others' edits, latest first. `time` counts them from the start of the history. */
export type Conflicts =
  (Pick<Edit, 'kind' | 'path'> & { time: number; count: number; earlier: Conflicts }) | undefined;

/** The time of the latest edit at a path, and at or below it. */
type Times = PathTrie<{ at: number; within: number }>;

export function addConflicts(conflicts: Conflicts, edits: Edit[], time: number): Conflicts {
  for (const { kind, path } of edits) {
    if (kind === 'identity') continue;
    conflicts = { kind, path, time, count: (conflicts?.count ?? 0) + 1, earlier: conflicts };
  }
  return conflicts;
}

/**
 * Gives the function that removes from a step the edits that overlap a later conflict. Once an array
 * has been spliced its indexes mean other items, so all edits inside it go, and a splice goes with
 * any change to its array.
 */
export function conflictFilter(conflicts: Conflicts): (step: Step) => Step {
  if (!conflicts) return (step) => step;
  const [content, places]: [Times, Times] = [{}, {}];
  for (let entry: Conflicts = conflicts; entry; entry = entry.earlier) {
    const { kind, path, time } = entry;
    const root = kind === 'place' ? places : content;
    root.within ??= time;
    addBranch(root, path, (branch) => (branch.within ??= time)).at ??= time;
  }

  const isOverwritten = ({ kind, path }: Edit, since: number): boolean => {
    let branch: Times | undefined = kind === 'place' ? places : content;
    for (const key of path) {
      if ((branch?.at ?? 0) > since) return true;
      branch = branch?.children?.get(key);
    }
    return (branch?.within ?? 0) > since;
  };
  return (step) =>
    step.map(({ edits, time }) => ({
      edits: edits.filter((edit) => !isOverwritten(edit, time)),
      time,
    }));
}
