import type { Readable, Subscribable } from '@crosstore/core';
import {
  createSelection,
  toReadable,
  type Equals,
  type Selector,
  type Snapshot,
} from '@crosstore/core/adapter';

/** One component's connection to its stores, in the form that `useSyncExternalStore` takes. */
export interface Reader<T, S> {
  /** React asks repeatedly and gets one answer, however fresh the selector's objects are. */
  read(store: Subscribable<T>, selector?: Selector<T, S>, equals?: Equals<S>): Snapshot<S>;
  subscribe(onChange: () => void): () => void;
  /** Follows what was last read. Call it only when that was for a render that React committed. */
  commit(): void;
}

export function createReader<T, S>(): Reader<T, S> {
  const select = createSelection<S>();
  // The last snapshot, and what it was made from.
  let snapshot: Snapshot<S>;
  let store: Subscribable<T>;
  let source: Readable<T>;
  let selector: Selector<T, S> | undefined;
  let equals: Equals<S> | undefined;
  let isCommitted: boolean;
  let onChange: () => void;

  const update = (): void => {
    // Of many components that select from one store, few change. React hears only of those.
    if (!isCommitted || snapshot !== (snapshot = select(source, selector, equals))) onChange();
    commit();
  };
  const follow = select.watch(update);
  const commit = (): void => {
    isCommitted = true;
    if (follow(source)) update();
  };

  return {
    commit,
    subscribe(listener) {
      onChange = listener;
      return follow;
    },
    read(nextStore, nextSelector, nextEquals) {
      const isNewStore = !source || store !== nextStore;
      if (isNewStore) source = toReadable((store = nextStore));
      if (
        isNewStore ||
        selector !== nextSelector ||
        equals !== nextEquals ||
        select.changed(source)
      ) {
        snapshot = select(source, (selector = nextSelector), (equals = nextEquals));
        isCommitted = false;
      }
      return snapshot;
    },
  };
}
