import { isPromise } from '../../data/kind';
import { same } from '../../data/plain';
import { storeError } from '../../runtime/graph/node';
import { read } from '../../runtime/graph/read';
import { resolve, runtime, untrack } from '../../runtime/graph/runtime';
import { requireWritableNode, runUpdate } from '../../runtime/store/handle';
import type { Writable } from '../../runtime/store/types';
import { withCause } from '../../writes/cause';

export type Reducer<T> = (state: T, ...args: never[]) => T;

/** Each reducer, less its first parameter. */
export type Actions<Reducers> = {
  [Name in keyof Reducers]: Reducers[Name] extends (state: never, ...args: infer Args) => unknown
    ? (...args: Args) => void
    : never;
};

export interface ReducersOptions {
  /** Goes before each action's name: `add` becomes `cart/add`. */
  name?: string;
}

/**
 * Turns functions from a state to the next into actions that write the store. Interceptors and
 * DevTools see each action's name and arguments. A reducer that returns its argument writes nothing.
 *
 * @example
 * const { add } = reducers(tags, { add: (state, tag: string) => [...state, tag] });
 * add('urgent');
 */
export function reducers<T, Reducers extends Record<string, Reducer<NoInfer<T>>>>(
  store: Writable<T>,
  definitions: Reducers & Record<string, Reducer<NoInfer<T>>>,
  options?: ReducersOptions,
): Actions<Reducers> {
  const node = requireWritableNode(store, 'reducers');
  if (!definitions || typeof definitions !== 'object') {
    throw storeError(
      node,
      'needs its reducers by name. Write reducers(store, { dispatch: reducer }).',
    );
  }

  const actions = Object.entries<Reducer<T>>(definitions).map(([key, reducer]) => {
    const name = options?.name ? `${options.name}/${key}` : key;
    if (typeof reducer !== 'function') {
      throw storeError(node, `has a reducer "${name}" that is no function. Write (state) => next.`);
    }
    const reduce = (args: never[]): void => {
      const held = read(resolve(node));
      const state = store.get();
      const next = resultOf(() => reducer(state, ...args));
      if (same(next, state)) return;
      if (isPromise(next)) {
        throw storeError(
          node,
          `got a promise from the reducer "${name}". Await first, then call the action with the result.`,
        );
      }
      if (!same(read(resolve(node)), held)) {
        throw storeError(
          node,
          `was written while its reducer "${name}" ran. Call other actions outside the reducer.`,
        );
      }
      store.set(next);
    };
    const action = (...args: never[]): void =>
      withCause({ action: runtime.cause?.call ?? { name, args } }, () =>
        untrack(() => runUpdate(node, () => reduce(args))),
      );
    return [key, action];
  });
  return Object.fromEntries(actions);
}

/** `draft` refuses a promise itself, but cannot say for which store. */
function resultOf<T>(reduce: () => T): T | Promise<unknown> {
  try {
    return reduce();
  } catch (error) {
    const cause = (error as Error | undefined)?.cause;
    if (isPromise(cause)) return cause;
    throw error;
  }
}
