import { childOf } from '../data/containers';
import { diff } from '../data/diff';
import { commonPaths, isKeyed } from '../data/overlay';
import { ABSENT, Editor, findIn, type Path } from '../data/path';
import { findBranch } from '../data/path-trie';
import { contenders, idOf, isContender, type Base, type BaseId } from './bases';
import { BASE, flatten, inheritedAt } from './layers';
import { addMark, hasMark, marksWithin, removeMarks, TOMBSTONE } from './marks';
import type { PathEdit, Mark, MarkTree } from './marks';
import { nextStamp, observe, peerOf, randomPeer, Seen, timeOf, type Stamp } from './stamps';

/** The edits of one batch. */
export interface StampedChange {
  stamp: Stamp;
  /** The changes that must be applied first. Their marks at the edited paths are replaced. */
  after: Stamp[];
  /** The base that its author was showing. */
  base: BaseId;
  edits: PathEdit[];
}

/** Enough to tell whether a peer lacks anything. */
export interface Summary {
  seen: Stamp[];
  bases: BaseId[];
  firstWrite?: Stamp | undefined;
}

export interface State extends Summary {
  bases: Base[];
  marks: Mark[];
}

/**
 * One peer's copy of the shared state. It knows no store and no transport. A mark that is `seen` but
 * not held has been replaced, which is why a key that came and went need leave nothing behind.
 */
export class Replica {
  readonly peer: string = randomPeer();
  readonly joined: Stamp = nextStamp(this.peer);
  firstWrite: Stamp | undefined;
  /** Holds the value. It copies a container of a base or a mark once, then edits that copy in place. */
  private editor = new Editor<unknown>(undefined);
  private changedPaths: Path[] = [];
  private bases: Base[] = [];
  private revisions = 0;
  private readonly tree: MarkTree = {};
  private readonly seen = new Seen();
  /** This peer's last change, and what it has learnt since. */
  private recent = new Seen();

  /** Later changes alter it in place, until a base is added or a state merged. */
  get value(): unknown {
    return this.editor.root;
  }

  /** The paths at which the value has changed since the last call. */
  takeChangedPaths(): Path[] {
    return this.changedPaths.splice(0);
  }

  get markCount(): number {
    return marksWithin(this.tree).length;
  }

  get base(): Base {
    return this.bases[0]!;
  }

  /** Enters a value that this peer started from, or loaded. Returns whether it could win. */
  addBase(rank: number, value: unknown): boolean {
    const base = { rank, joined: this.joined, revision: this.revisions++, value };
    this.#rebuild([base]);
    return this.bases.includes(base);
  }

  /** The edits that give this replica what `source` has at `paths`. */
  draft(source: unknown, paths: Path[]): PathEdit[] {
    return commonPaths(this.value, source, paths).map((path) => ({
      path,
      value: findIn(source, path),
      hides: inheritedAt(this.tree, this.base.value, path)!.map(({ stamp }) => stamp),
    }));
  }

  /** Makes a change of edits that were drafted just now, and applies it. */
  write(edits: PathEdit[]): StampedChange {
    const after = this.recent;
    for (const { path } of edits) {
      for (const { stamp } of marksWithin(this.tree, path)) after.add(stamp);
    }
    this.recent = new Seen();
    const stamp = nextStamp(this.peer);
    const change = { stamp, after: after.list(), base: idOf(this.base), edits };
    this.apply(change);
    return change;
  }

  has(stamp: Stamp): boolean {
    return this.seen.has(stamp);
  }

  canApply({ after, base }: StampedChange): boolean {
    return !this.lacks({ seen: after, bases: [base] });
  }

  /** For a change that is new, and that `canApply`. */
  apply({ stamp, after, edits }: StampedChange): void {
    const replaced = new Seen(after);
    for (const edit of edits) {
      removeMarks(this.tree, edit.path, (mark) => replaced.has(mark.stamp));
      if (edit.value !== ABSENT || edit.hides.length) addMark(this.tree, { ...edit, stamp });
    }
    this.#learn(stamp);
    if (this.#noteWrite(stamp)) return this.#rebuild([]);

    for (const { path } of edits) {
      const inherited = inheritedAt(this.tree, this.base.value, path);
      if (inherited) this.#setValue(path, flatten(findBranch(this.tree, path), inherited));
    }
  }

  merge({ seen, bases, firstWrite, marks }: State): void {
    const theySaw = new Seen(seen);
    const theirs: MarkTree = {};
    for (const mark of marks) addMark(theirs, mark);
    removeMarks(this.tree, [], (mark) => theySaw.has(mark.stamp) && !hasMark(theirs, mark));
    for (const mark of marks) if (!this.has(mark.stamp)) addMark(this.tree, mark);
    for (const stamp of seen) this.#learn(stamp);
    if (firstWrite) this.#noteWrite(firstWrite);
    this.#rebuild(bases);
  }

  summary(): Summary {
    const { firstWrite } = this;
    return {
      seen: this.seen.list(),
      bases: this.bases.map(idOf),
      ...(firstWrite && { firstWrite }),
    };
  }

  state(): State {
    return { ...this.summary(), bases: this.bases, marks: marksWithin(this.tree) };
  }

  lacks(theirs: Summary): boolean {
    return isAhead(theirs, { seen: this.seen, bases: this.bases, firstWrite: this.firstWrite });
  }

  isAheadOf(theirs: Summary): boolean {
    return isAhead(this.summary(), { ...theirs, seen: new Seen(theirs.seen) });
  }

  /** The paths with marks below them that do not show, because their container has gone. */
  stranded(): Path[] {
    const found: Path[] = [];
    const visit = (tree: MarkTree, value: unknown, path: Path): void => {
      if (!isKeyed(value)) found.push(path);
      else {
        for (const [key, child] of tree.children!) {
          if (child.children?.size) visit(child, childOf(value, key), [...path, key]);
        }
      }
    };
    if (this.tree.children?.size) visit(this.tree, this.value, []);
    return found;
  }

  /** Whether this peer has a mark below `path` that is later than every mark at `path`. */
  wroteLastBelow(path: Path): boolean {
    const { marks = [] } = findBranch(this.tree, path)!;
    return marksWithin(this.tree, path).some(
      (mark) => peerOf(mark.stamp) === this.peer && marks.every((at) => timeOf(at) < timeOf(mark)),
    );
  }

  /** The time of the latest mark at `path` or above it, or 0. With `isDeep`, also below it. */
  timeAt(path: Path, isDeep?: boolean): number {
    const marks = isDeep ? marksWithin(this.tree, path) : [];
    let branch: MarkTree | undefined = this.tree;
    for (let depth = 0; branch && depth <= path.length; depth++) {
      marks.push(...(branch.marks ?? []));
      branch = branch.children?.get(path[depth]);
    }
    return marks.reduce((latest, mark) => Math.max(latest, timeOf(mark)), 0);
  }

  /** The paths of all tombstones but the latest `kept`. */
  oldTombstones(kept: number): Path[] {
    return marksWithin(this.tree)
      .filter(({ hides }) => hides[0] === TOMBSTONE)
      .sort((a, b) => timeOf(b) - timeOf(a))
      .slice(kept)
      .map(({ path }) => path);
  }

  #learn(stamp: Stamp): void {
    if (this.has(stamp)) return;
    observe(stamp);
    this.seen.add(stamp);
    this.recent.add(stamp);
  }

  /** Returns whether it is the earliest write yet, which may rule a base out. */
  #noteWrite(stamp: Stamp): boolean {
    const isFirst = !this.firstWrite || stamp < this.firstWrite;
    if (isFirst) this.firstWrite = stamp;
    return isFirst;
  }

  #rebuild(newBases: Base[]): void {
    for (const { joined } of newBases) observe(joined);
    this.bases = contenders([...this.bases, ...newBases], this.firstWrite);
    this.#setValue([], flatten(this.tree, [{ stamp: BASE, value: this.base.value }]));
    this.editor = new Editor(this.value);
  }

  #setValue(path: Path, value: unknown): void {
    for (const { path: rest } of diff(findIn(this.value, path), value)) {
      this.changedPaths.push([...path, ...rest]);
    }
    this.editor.set(path, value);
  }
}

function isAhead(from: Summary, to: Omit<Summary, 'seen'> & { seen: Seen }): boolean {
  return (
    from.seen.some((stamp) => !to.seen.has(stamp)) ||
    from.bases.some((base) => isContender(base, to.bases, to.firstWrite))
  );
}
