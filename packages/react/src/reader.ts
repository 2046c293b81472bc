import type { Readable, Subscribable } from '@crosstore/core';
import {
  Selection,
  toReadable,
  type Equals,
  type Selector,
  type Snapshot,
} from '@crosstore/core/adapter';

/** One component's connection to its stores, in the form that `useSyncExternalStore` takes. */
export class Reader<T, S> extends Selection<S> {
  // The last snapshot, and what it was made from.
  #snapshot!: Snapshot<S>;
  #store!: Subscribable<T>;
  #source!: Readable<T>;
  #selector: Selector<T, S> | undefined;
  #equals: Equals<S> | undefined;
  #isCommitted!: boolean;
  #onChange!: () => void;

  readonly subscribe = (onChange: () => void): (() => void) => {
    this.#onChange = onChange;
    return () => this.follow();
  };

  /** React asks repeatedly and gets one answer, however fresh the selector's objects are. */
  read(store: Subscribable<T>, selector?: Selector<T, S>, equals?: Equals<S>): Snapshot<S> {
    const isNewStore = !this.#source || this.#store !== store;
    if (isNewStore) this.#source = toReadable((this.#store = store));
    if (
      isNewStore ||
      this.#selector !== selector ||
      this.#equals !== equals ||
      this.changed(this.#source)
    ) {
      this.#snapshot = this.select(
        this.#source,
        (this.#selector = selector),
        (this.#equals = equals),
      );
      this.#isCommitted = false;
    }
    return this.#snapshot;
  }

  /** Follows what was last read. Call it only when that was for a render that React committed. */
  commit(): void {
    this.#isCommitted = true;
    if (this.follow(this.#source)) this.update();
  }

  override update(): void {
    // Of many components that select from one store, few change. React hears only of those.
    if (
      !this.#isCommitted ||
      this.#snapshot !== (this.#snapshot = this.select(this.#source, this.#selector, this.#equals))
    )
      this.#onChange();
    this.commit();
  }
}
