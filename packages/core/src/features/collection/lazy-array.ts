import { shallowEqual } from '../../data/shallow-equal';
import { afterBatch } from '../../runtime/graph/after-batch';
import { onRollback } from '../../runtime/graph/journal';

/**
 * An array that is built only when it is read. Readers compare by identity, so when a batch or a
 * failed transaction comes back to the same elements, it is the very array that they had.
 */
export class LazyArray<T> {
  private last: readonly T[] | undefined;
  private beforeBatch: readonly T[] | undefined;
  private isCurrent = false;

  constructor(private readonly build: () => readonly T[]) {}

  /** `preferred` is used in place of a new array, if it has the right elements. */
  read(preferred?: readonly T[]): readonly T[] {
    if (!this.isCurrent) {
      const built = this.build();
      const candidates = [this.beforeBatch, this.last, preferred];
      this.last = candidates.find((candidate) => shallowEqual(candidate, built)) ?? built;
      this.isCurrent = true;
    }
    return this.last!;
  }

  /** Call inside a batch. */
  invalidate(): void {
    if (this.isCurrent) this.rememberLast();
    this.isCurrent = false;
  }

  /** Makes the next read a new array, whatever its elements. */
  discard(): void {
    this.last = this.beforeBatch = undefined;
    this.isCurrent = false;
  }

  private rememberLast(): void {
    const { last } = this;
    onRollback(() => {
      this.last = last;
      this.isCurrent = false;
    });
    if (this.beforeBatch) return;
    this.beforeBatch = last;
    afterBatch(() => {
      // It was read during the batch. If the elements are back, so is the earlier array.
      if (this.beforeBatch && this.beforeBatch !== this.last) this.read();
      this.beforeBatch = undefined;
    });
  }
}
