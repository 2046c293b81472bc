import type { Path } from '../../data/path';
import type { Stamp } from './stamps';

/** A write of one value at one path. The value is `ABSENT` for a removal. */
export interface Edit {
  path: Path;
  value: unknown;
  /** The marks above `path`, and the base, whose value at `path` the writer saw and replaced. */
  hides: Stamp[];
}

/** An edit that no later one has replaced. */
export interface Mark extends Edit {
  stamp: Stamp;
}

/** The marks at one path and below it. A path has several only after writes that raced. */
export class MarkTree {
  marks: Mark[] = [];
  readonly children = new Map<unknown, MarkTree>();

  find(path: Path): MarkTree | undefined {
    return path.reduce<MarkTree | undefined>((tree, key) => tree?.children.get(key), this);
  }

  add(mark: Mark, depth: number = 0): void {
    if (depth === mark.path.length) {
      this.marks.push(mark);
      return;
    }
    const key = mark.path[depth];
    if (!this.children.has(key)) this.children.set(key, new MarkTree());
    this.children.get(key)!.add(mark, depth + 1);
  }

  /** Removes the marks at `path` and below it that match, and each branch that this empties. */
  remove(path: Path, matches: (mark: Mark) => boolean, depth: number = 0): void {
    const isWithin = depth >= path.length;
    if (isWithin) this.marks = this.marks.filter((mark) => !matches(mark));
    for (const key of isWithin ? this.children.keys() : [path[depth]]) {
      const child = this.children.get(key);
      child?.remove(path, matches, depth + 1);
      if (child && !child.marks.length && !child.children.size) this.children.delete(key);
    }
  }

  holds({ path, stamp }: Mark): boolean {
    return !!this.find(path)?.marks.some((mark) => mark.stamp === stamp);
  }

  all(found: Mark[] = []): Mark[] {
    found.push(...this.marks);
    for (const child of this.children.values()) child.all(found);
    return found;
  }
}
