import { isMap, isSet } from '../data/kind';
import { copyIfPlain, isObject, isPlainObject, same } from '../data/plain';
import { shallowEqual } from '../data/shallow-equal';
import { resolve } from '../runtime/graph/runtime';
import { findNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';

export type Selector<T, S> = (value: T) => S;
export type Equals<S> = (previous: S, next: S) => boolean;

/**
 * What a reader should show. It is a new object exactly when the reader must update, which the value
 * alone cannot say: a Map that was edited in place is still the same Map.
 */
export interface Snapshot<S> {
  /** Returns the value, or throws what the selector or the store threw. */
  get(): S;
  failed?: true;
}

/**
 * Makes the memory of one reader: a function that selects from a store that `toReadable` gave, and
 * returns its last snapshot again if nothing changed. It never throws.
 *
 * @example
 * const select = createSelection<string>();
 * const snapshot = select(source, (user) => user.name);
 * if (snapshot !== shown) show(snapshot.get());
 */
export function createSelection<S>(): <T>(
  store: Readable<T>,
  selector?: Selector<T, S>,
  equals?: Equals<S>,
) => Snapshot<S> {
  let snapshot: Snapshot<S> | undefined;
  let editSeen: number;
  /** What the selector returned for `snapshot`. */
  let selected: S;
  /** A shallow copy of that, which no edit in place can reach. */
  let content: S | undefined;

  return (store, selector, equals = selector ? showsTheSame : same) => {
    try {
      const state = store.get();
      const next = selector ? selector(state) : (state as unknown as S);
      const lastEdit = resolve(findNode(store)!).editedAt;
      const edited = lastEdit !== editSeen && isObject(next);
      editSeen = lastEdit;
      // After an edit in place `equals` would compare the new content with itself.
      if (snapshot !== undefined && (edited ? isUntouched(content, next) : equals(selected, next)))
        return snapshot;

      // Memoised children and dependency lists go by identity, so an edited object needs a new one.
      const isRepeat = edited && snapshot && (next === selected || next === snapshot.get());
      const value = isRepeat ? copyIfPlain(next) : next;
      selected = next;
      content = selector && (isPlainObject(next) ? { ...next } : copyIfPlain(next));
      return (snapshot = { get: () => value });
    } catch (error) {
      snapshot = undefined;
      return {
        failed: true,
        get() {
          throw error;
        },
      };
    }
  };
}

/** `shallowEqual`, but a list that is made from a Map or a Set shows its order too. */
function showsTheSame(a: unknown, b: unknown): boolean {
  return (
    shallowEqual(a, b) &&
    (a === b || !(isMap(a) || isSet(a)) || shallowEqual([...a.keys()], [...(b as typeof a).keys()]))
  );
}

/** Only a plain object or array of primitives can be shown to hide no edit. */
function isUntouched(content: unknown, next: unknown): boolean {
  return (
    copyIfPlain(next) !== next &&
    shallowEqual(content, next) &&
    !Object.values(next as object).some(isObject)
  );
}
