import type { Path } from '../../data/path';
import type { Edit } from './edits';

interface Branch {
  isEnd: boolean;
  children: Map<unknown, Branch>;
}

/** A test for whether a path lies on, above or below one of `paths`. */
function overlapTest(paths: Path[]): (path: Path) => boolean {
  const newBranch = (): Branch => ({ isEnd: false, children: new Map() });
  const root = newBranch();
  for (const path of paths) {
    let branch = root;
    for (const key of path) {
      if (!branch.children.has(key)) branch.children.set(key, newBranch());
      branch = branch.children.get(key)!;
    }
    branch.isEnd = true;
  }

  return (path) => {
    let branch: Branch | undefined = root;
    for (const key of path) {
      if (branch.isEnd) return true;
      branch = branch.children.get(key);
      if (!branch) return false;
    }
    return paths.length > 0;
  };
}

/**
 * A test for the recorded edits that `changes` rule out. Once an array has been spliced its indexes
 * mean other items, so all edits inside it go, and a splice goes with any change to its array.
 */
export function conflictTest(changes: readonly Edit[]): (edit: Edit) => boolean {
  const touchedBy = (...kinds: Edit['kind'][]): ((path: Path) => boolean) =>
    overlapTest(changes.filter(({ kind }) => kinds.includes(kind)).map(({ path }) => path));
  const contentChanged = touchedBy('assign', 'splice');
  const placeChanged = touchedBy('place');
  return ({ kind, path }) => (kind === 'place' ? placeChanged : contentChanged)(path);
}
