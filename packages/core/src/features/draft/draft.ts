import { create, isDraft, type Draft as MutativeDraft } from 'mutative';
import { isPromise, kindOf } from '../../data/kind';
import { isObject } from '../../data/plain';
import { recogniseIfForeign, restoringInstanceof } from './other-realms';

/** `T` with nothing read-only. */
export type Draft<T> = MutativeDraft<T>;

const OPTIONS = { mark: classify };

/**
 * Turns a function that edits a draft of the state into one that returns the next state: a reducer,
 * or an updater. The old state stays as it was, untouched branches keep their identity, and a recipe
 * that changes nothing writes nothing. A recipe may return a replacement instead of editing.
 *
 * @example
 * const { rename } = reducers(board, {
 *   rename: draft((state, title: string) => {
 *     state.title = title;
 *   }),
 * });
 */
export function draft<T, Args extends unknown[] = []>(
  recipe: (state: Draft<NoInfer<T>>, ...args: Args) => NoInfer<T | Draft<T>> | void,
): (state: T, ...args: Args) => T;
/** Away from a store, the state's type is that of the recipe's first parameter. */
export function draft<T, Args extends unknown[] = []>(
  recipe: (state: T, ...args: Args) => NoInfer<T> | void,
): (state: T, ...args: Args) => T;
export function draft<T, Args extends unknown[]>(
  recipe: (state: Draft<T>, ...args: Args) => NoInfer<T | Draft<T>> | void,
): (state: T, ...args: Args) => T {
  if (typeof recipe !== 'function') {
    throw new TypeError('Crosstore: draft() takes a function. Write draft((state) => { … }).');
  }
  const produce = (state: T, ...args: Args): T => {
    const next = edit(state, (editable) => recipe(editable as Draft<T>, ...args)) as T;
    if (next === state || !isPromise(next)) return next;
    // `reducers` knows the promise by `cause`, and names the store.
    throw new TypeError('Crosstore: draft() was given an async function. Await first, then edit.', {
      cause: next,
    });
  };
  return Object.assign(produce, { immutable: true });
}

function edit(state: unknown, recipe: (editable: unknown) => unknown): unknown {
  // A primitive has no draft, and one drafted reducer that calls another hands it the same draft.
  if (!isObject(state) || isDraft(state)) {
    const returned = recipe(state);
    return returned === undefined ? state : returned;
  }
  if (['leaf', 'date'].includes(kindOf(state))) {
    throw new TypeError(
      'Crosstore: draft() cannot copy this state: a Date, say, or an object that is opaque or has #private fields. Write a new value with set().',
    );
  }
  let replacement: unknown[] | undefined;
  const run = (editable: unknown): unknown => {
    const returned = recipe(editable);
    if (returned === undefined || returned === editable || isPromise(returned)) return returned;
    // Mutative warns on the console about a replacement with no draft in it.
    return (replacement = [returned, editable]);
  };
  try {
    const next = restoringInstanceof(() => {
      recogniseIfForeign(state);
      return create(state, run as () => void, OPTIONS);
    });
    return replacement ? replacement[0] : next;
  } catch (cause) {
    if (!replacement) throw cause;
    throw new TypeError(
      cause instanceof RangeError
        ? 'Crosstore: a draft() function returned a value that leads back to itself. Assign it to the draft, or use set().'
        : 'Crosstore: a draft() function both edited the state and returned a value. Put braces around its body.',
      { cause },
    );
  }
}

/**
 * Sees each value that a recipe reads. Left to itself, Mutative hands out a class instance
 * undrafted, so that an edit reaches the old state, and drafts a store or an opaque object.
 */
function classify(value: unknown): 'immutable' | 'mutable' | undefined {
  if (!isObject(value)) return undefined;
  if (value === Object.prototype || value === Array.prototype) {
    throw new TypeError('Crosstore: a draft has no "__proto__". Keep such keys in a Map.');
  }
  const kind = kindOf(value);
  if (kind === 'leaf') return 'mutable';
  if (kind === 'map' || kind === 'set') recogniseIfForeign(value);
  else if (kind === 'instance' || kind === 'object') {
    if (Object.getPrototypeOf(value) !== Object.prototype) return 'immutable';
  }
  return undefined;
}
