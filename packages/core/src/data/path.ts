import { childOf, hasChild, putChild, removeChild, shallowCopy } from './containers';
import { kindOf } from './kind';
import { isObject, same } from './plain';

/** Property names, array indexes and Map keys, from the root down. */
export type Path = readonly unknown[];

/** A recursive walk treats a deeper branch as one value, so that the stack cannot overflow. */
export const MAX_DEPTH = 200;

/** Stands for a key that is not there, which `undefined` cannot. */
export const ABSENT: unique symbol = /* @__PURE__ */ Symbol.for('crosstore.absent');

/** The value at `path`. A missing parent reads as `undefined`. */
export function getIn(root: unknown, path: Path): unknown {
  let value = root;
  for (const key of path) value = childOf(value, key);
  return value;
}

/** As `getIn`, but `ABSENT` unless each step is an own key. */
export function findIn(root: unknown, path: Path): unknown {
  let value = root;
  for (const key of path) {
    if (!hasChild(value, key)) return ABSENT;
    value = childOf(value, key);
  }
  return value;
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, index) => same(key, path[index]));
}

/** The part of `path` that overlaps `region`, relative to it, as a list of one path or none. */
export function within(region: Path, path: Path): Path[] {
  return startsWith(path, region) || startsWith(region, path) ? [path.slice(region.length)] : [];
}

export function formatPath(path: Path): string {
  const steps = path.map((key) =>
    typeof key === 'string' ? `.${key}` : `[${isObject(key) ? 'object' : String(key)}]`,
  );
  return steps.join('').replace(/^\./, '') || 'the root';
}

/** Says what to do about a parent that cannot take a key: throw, or return a replacement. */
export type OnBlocked = (parent: unknown, pathOfParent: Path) => object;

/**
 * Makes many immutable writes to one value, copying each container once. A missing parent is made:
 * an array for an index, else an object. By default an object also replaces one that takes no keys.
 */
export class Editor<T> {
  private readonly copies = new WeakSet<object>();

  constructor(
    public root: T,
    private readonly onBlocked: OnBlocked = () => ({}),
  ) {}

  /** Writes `value` at `path`, or removes the key when `value` is `ABSENT`. */
  set(path: Path, value: unknown): void {
    if (!path.length) {
      this.root = (value === ABSENT ? undefined : value) as T;
    } else if (value !== ABSENT) {
      putChild(this.open(path, path.length - 1), path.at(-1), value);
    } else if (findIn(this.root, path) !== ABSENT) {
      removeChild(this.open(path, path.length - 1), path.at(-1));
    }
  }

  /** The container after `depth` steps of `path`, as a copy that may be changed. */
  open(path: Path, depth: number = path.length): object {
    let parent = (this.root = this.copyOnce(this.root, path, 0) as T) as object;
    for (let step = 0; step < depth; step++) {
      const child = this.copyOnce(childOf(parent, path[step]), path, step + 1);
      putChild(parent, path[step], child);
      parent = child;
    }
    return parent;
  }

  private copyOnce(value: unknown, path: Path, depth: number): object {
    if (this.copies.has(value as object)) return value as object;
    const kind = kindOf(value);
    let copy: object;
    if (value === undefined || value === null) copy = typeof path[depth] === 'number' ? [] : {};
    else if (kind !== 'leaf' && kind !== 'set' && kind !== 'date') copy = shallowCopy(value, kind);
    else copy = this.onBlocked(value, path.slice(0, depth));
    this.copies.add(copy);
    return copy;
  }
}
