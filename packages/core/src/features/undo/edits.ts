import type { Path } from '../../data/path';

/** Either side may be `ABSENT`. Within a collection, `path` has the item's key, not its index. */
export interface Assignment {
  kind: 'assign';
  path: Path;
  before: unknown;
  after: unknown;
  /** For a key that was added or removed: its index among its parent's keys. */
  position?: number | undefined;
}

/** In the array at `path`, the items `before` at `index` were replaced by the items `after`. */
export interface Splice {
  kind: 'splice';
  path: Path;
  index: number;
  before: unknown[];
  after: unknown[];
}

/** The old and new index of the collection's item at `path`, if it was added, removed or moved. */
export interface Placement {
  kind: 'place';
  path: Path;
  before: number | undefined;
  after: number | undefined;
}

/**
 * The original object at `path`. It is put back if the edits around it rebuild its content,
 * because a `<select>`, for one, knows its chosen option by identity.
 */
export interface Identity {
  kind: 'identity';
  path: Path;
  before: unknown;
  after: unknown;
}

export type Edit = Assignment | Splice | Placement | Identity;

/** The edits that take `edits` back. */
export function inverse(edits: readonly Edit[]): Edit[] {
  return edits
    .map((edit) => ({ ...edit, before: edit.after, after: edit.before }) as Edit)
    .reverse();
}
