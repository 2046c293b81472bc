import { isGetter } from '../../data/containers';
import { deepCopy } from '../../data/deep-copy';
import { ABSENT, findIn, getIn, type Path } from '../../data/path';
import { isPlainObject, same } from '../../data/plain';
import { reconcile } from '../../data/reconcile';
import { transaction } from '../../runtime/graph/journal';
import type { AtomicWriteGroup, Origin } from '../../runtime/shared-format';
import type { Writable } from '../../runtime/store/types';
import { withExactCause } from '../../writes/cause';
import { changedPaths, copyPaths } from './paths';
import type { Shape } from './shape';

export interface Offer {
  origin: Origin;
  /** The store has the write. Never called for one that an interceptor drops. */
  taken(): void;
  /** An interceptor that held the write now passes it on, which `finish` completes. */
  delayed(finish: () => void): void;
}

/** A store, read and written in the shared form. It tells which paths have changed since it looked. */
export class Mirror {
  /** The store's value at the last look. It shares the store's objects, so it compares quickly. */
  value: unknown;
  /** The same, as a copy that an in-place edit does not reach. */
  private copy: unknown;
  /** What `write` left in the store, if nothing has come since. */
  private written: unknown = ABSENT;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly shape: Shape,
  ) {}

  /** Starts afresh from a value that the store has had. */
  reset(value: unknown): void {
    this.value = this.shape.share(value);
    this.copy = privateCopy(this.value);
    this.written = ABSENT;
  }

  /** Moves on to the store's next value, and returns the paths that differ. */
  advance(value: unknown, mayBeEdited: boolean): Path[] {
    this.written = ABSENT;
    return this.moveTo(this.shape.share(value, this.value), mayBeEdited);
  }

  /** Whether a value of the store's came from `write`, and so holds no news. */
  wrote(value: unknown): boolean {
    return same(value, this.written);
  }

  /** Gives the store what `source` has at `paths`, all or nothing. Throws what an interceptor throws. */
  write(source: unknown, paths: Path[], { origin, taken, delayed }: Offer): void {
    const { store, shape, value } = this;
    const writable = paths.filter((path) => !endsInGetter(value, path));
    if (!writable.length) return taken();
    const next = copyPaths(value, source, writable, (part, path) =>
      reconcile(findIn(value, path), privateCopy(part)),
    );
    let isHeld: boolean;
    const hold: AtomicWriteGroup['hold'] = () => {
      isHeld = true;
      return (pass) => delayed(() => attempt(pass));
    };
    const attempt = (write: () => void): void => {
      isHeld = false;
      withExactCause({ origin, joint: { ahead: new Map(), hold } }, () => transaction(write));
      if (isHeld) return;
      // An interceptor may have altered the write, and a collection may have sorted itself.
      this.written = store.get();
      this.moveTo(shape.share(this.written, next, true), false);
      taken();
    };
    const current = store.get();
    const unshared = shape.unshare(next, current);
    attempt(() => same(unshared, current) || store.set(unshared));
  }

  private moveTo(next: unknown, mayBeEdited: boolean): Path[] {
    const paths = changedPaths(mayBeEdited ? this.copy : this.value, next);
    this.copy = copyPaths(this.copy, next, paths, privateCopy);
    this.value = next;
    return paths;
  }
}

function privateCopy(value: unknown): unknown {
  return deepCopy(value, { instances: true });
}

/** A getter travels as its value, but here it follows from the rest. */
function endsInGetter(root: unknown, path: Path): boolean {
  const parent = getIn(root, path.slice(0, -1));
  const key = path.at(-1) as string;
  return isPlainObject(parent) && isGetter(parent, key);
}
