import type { Path } from '../data/path';
import { addBranch, branchesOf, findBranch, pruneBranch, type PathTrie } from '../data/path-trie';
import type { Stamp } from './stamps';

/** A write of one value at one path. The value is `ABSENT` for a removal. */
export interface PathEdit {
  path: Path;
  value: unknown;
  /** The marks above `path`, and the base, whose value at `path` the writer saw and replaced. */
  hides: Stamp[];
  /** On a value from storage: when it was first written, which orders it in place of its stamp. */
  time?: number;
}

/** An edit that no later one has replaced. */
export interface Mark extends PathEdit {
  stamp: Stamp;
}

/** In `hides`, where it matches no mark, this makes every peer keep a removal as a mark. */
export const TOMBSTONE: Stamp = '0000000000000000@x';

/** The marks at one path and below it. A path has several only after writes that raced. */
export type MarkTree = PathTrie<{ marks: Mark[] }>;

export function addMark(tree: MarkTree, mark: Mark): void {
  (addBranch(tree, mark.path).marks ??= []).push(mark);
}

/** Removes the marks at `path` and below it that match, and each branch that this empties. */
export function removeMarks(tree: MarkTree, path: Path, matches: (mark: Mark) => boolean): void {
  for (const branch of branchesOf(findBranch(tree, path))) {
    branch.marks &&= branch.marks.filter((mark) => !matches(mark));
    pruneBranch(branch, ({ marks }) => !marks?.length);
  }
}

export function hasMark(tree: MarkTree, { path, stamp }: Mark): boolean {
  return !!findBranch(tree, path)?.marks?.some((mark) => mark.stamp === stamp);
}

/** The marks at `path` and below it. */
export function marksWithin(tree: MarkTree, path: Path = []): Mark[] {
  return branchesOf(findBranch(tree, path)).flatMap(({ marks }) => marks ?? []);
}
