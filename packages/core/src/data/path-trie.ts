import type { Path } from './path';

/** A node of a tree of paths, with optional `Fields`. Plain data, since copies share one: `livePaths`. */
export type PathTrie<Fields> = Partial<Fields> & {
  parent?: PathTrie<Fields> | undefined;
  key?: unknown;
  children?: Map<unknown, PathTrie<Fields>>;
};

export function findBranch<F>(root: PathTrie<F> | undefined, path: Path): PathTrie<F> | undefined {
  for (const key of path) root = root?.children?.get(key);
  return root;
}

/** The branch at `path`, made if need be. `onStep` gets each branch on the way, after the root. */
export function addBranch<F>(
  parent: PathTrie<F>,
  path: Path,
  onStep?: (branch: PathTrie<F>) => void,
): PathTrie<F> {
  for (const key of path) {
    const children = (parent.children ??= new Map());
    if (!children.has(key)) children.set(key, { parent, key });
    parent = children.get(key);
    onStep?.(parent);
  }
  return parent;
}

/** Removes the branch, and then each ancestor, while it has no children and `isUnused` agrees. */
export function pruneBranch<F>(
  branch: PathTrie<F>,
  isUnused: (branch: PathTrie<F>) => boolean,
): void {
  for (; branch.parent && !branch.children?.size && isUnused(branch); branch = branch.parent) {
    branch.parent.children!.delete(branch.key);
  }
}

/** The branch and all below it, parents first. */
export function branchesOf<F>(root: PathTrie<F> | undefined): PathTrie<F>[] {
  const found = root ? [root] : [];
  for (const { children } of found) children?.forEach((child) => found.push(child));
  return found;
}

/** Those of the paths that lie within no other, each once. */
export function outermost(paths: readonly Path[]): Path[] {
  const root: PathTrie<{ isTaken: boolean }> = {};
  return [...paths]
    .sort((a, b) => a.length - b.length)
    .filter((path) => {
      let isCovered = root.isTaken;
      addBranch(root, path, ({ isTaken }) => (isCovered ||= isTaken)).isTaken = true;
      return !isCovered;
    });
}
