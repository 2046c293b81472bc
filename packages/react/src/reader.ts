import { untrack, type Readable } from '@crosstore/core';
import {
  versionOf,
  type createSelection,
  type Equals,
  type Selector,
  type Snapshot,
} from '@crosstore/core/adapter';

export type Select<S> = ReturnType<typeof createSelection<S>>;

/** One component's connection to one store, in the form that `useSyncExternalStore` takes. */
interface Reader<T, S> {
  source: Readable<T>;
  /** React asks repeatedly and gets one answer, however fresh the selector's objects are. */
  read(selector?: Selector<T, S>, equals?: Equals<S>): Snapshot<S>;
  subscribe(onChange: () => void): () => void;
}

export function createReader<T, S>(source: Readable<T>, select: Select<S>): Reader<T, S> {
  const version = versionOf(source);
  // The last snapshot, and what it was made from.
  let snapshot: Snapshot<S>;
  let seen = -1;
  let selector: Selector<T, S> | undefined;
  let equals: Equals<S> | undefined;
  /** React has checked the snapshot, so `selector` is from a render that it committed. */
  let isChecked: boolean | undefined;
  /** While checked, the value of the snapshot. */
  let shown: S;
  let onChange: () => void;

  // Of many components that select from one store, few change. The others get no further than this.
  const onVersion = (current: number): void => {
    // A step of 1 is a new value with no edit in place, so the same selection has the same content.
    if (isChecked && current === seen + 1) {
      try {
        const next = selector!(source.get());
        seen = current;
        if (Object.is(next, shown)) return;
        snapshot = select(source, () => next);
      } catch {
        // React's check meets the error again, and keeps it for the render.
      }
    }
    onChange();
    isChecked = selector && !equals && !snapshot.failed;
    if (isChecked) shown = snapshot.get();
  };

  return {
    source,
    subscribe(listener) {
      onChange = listener;
      return version.subscribe(onVersion);
    },
    read(nextSelector, nextEquals) {
      if (
        seen !== (seen = untrack(version.get)) ||
        selector !== nextSelector ||
        equals !== nextEquals
      ) {
        selector = nextSelector;
        equals = nextEquals;
        snapshot = untrack(() => select(source, selector, equals));
        isChecked = false;
      }
      return snapshot;
    },
  };
}
