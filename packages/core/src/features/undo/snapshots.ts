import { deepCopy } from '../../data/deep-copy';
import { isObject } from '../../data/plain';
import { reconcile } from '../../data/reconcile';

/**
 * Private copies of a store's values. Any object that the store has handed out may be edited in
 * place later, so the history can rely on none of them.
 */
export class Snapshots {
  private copies = new WeakMap<object, object>();
  private readonly originals = new WeakMap<object, object>();

  /** Shares with earlier snapshots every branch that has been seen, unless one may have been edited. */
  take(value: unknown, afterEditInPlace: boolean): unknown {
    if (afterEditInPlace) this.copies = new WeakMap();
    return deepCopy(value, {
      instances: true,
      copies: {
        get: (original) => this.copies.get(original),
        set: (original, copy) => {
          this.copies.set(original, copy);
          this.originals.set(copy, original);
        },
      },
    });
  }

  /** What a part of a snapshot is a copy of. It tells list items apart, whatever their content. */
  originalOf(copy: unknown): unknown {
    return (isObject(copy) && this.originals.get(copy)) || copy;
  }

  /** A value for the store: the original objects, as far as they have not been edited since. */
  restore(copy: unknown): unknown {
    return reconcile(this.originalOf(copy), deepCopy(copy, { instances: true }));
  }
}
