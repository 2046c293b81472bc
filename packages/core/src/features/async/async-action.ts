import { batch } from '../../runtime/graph/flush';
import { currentScope, perScope } from '../../runtime/graph/per-scope';
import { inScope, runtime, untrack } from '../../runtime/graph/runtime';
import { createStore } from '../../runtime/store/create-store';
import { readonly } from '../../runtime/store/readonly';
import type { Readable, Writable } from '../../runtime/store/types';
import { withCause } from '../../writes/cause';

export interface AsyncAction<Args extends unknown[], Result> {
  (...args: Args): Promise<Result>;
  /** Whether any call is under way. */
  pending: Readable<boolean>;
  /** What the last call to fail threw. Each new call clears it, and so does `reset`. */
  error: Writable<unknown>;
}

export interface AsyncActionOptions {
  /** Names the action's writes for `intercept` and DevTools. The default is the function's name. */
  name?: string;
}

/**
 * Wraps an async function, and adds the stores `pending` and `error`. Up to its first `await`, its
 * writes are one batch and carry its name and arguments.
 *
 * @example
 * const save = asyncAction(async (note: Note) => notes.put(await api.save(note)), { name: 'save' });
 * save.pending.subscribe((pending) => (button.disabled = pending));
 */
export function asyncAction<Args extends unknown[], Result>(
  run: (...args: Args) => Result | PromiseLike<Result>,
  options?: AsyncActionOptions,
): AsyncAction<Args, Result> {
  if (typeof run !== 'function') {
    throw new TypeError(
      'Crosstore: asyncAction() takes a function. Write asyncAction(async () => { ... }).',
    );
  }
  const name = options?.name ?? (run.name || 'asyncAction');
  const pending = createStore(false, { name: `${name}.pending` });
  const error = createStore<unknown>(undefined, { name: `${name}.error`, equals: Object.is });
  const callsInScope = perScope(() => ({ count: 0 }));

  const begin = (): void => {
    // A failed transaction cannot cancel the call, so it must not roll `pending` back either.
    const { journal } = runtime;
    runtime.journal = undefined;
    try {
      pending.set(true);
      error.set(undefined);
      callsInScope().count++;
    } finally {
      runtime.journal = journal;
    }
  };
  const end = (failure?: { error: unknown }): void =>
    batch(() => {
      pending.set(--callsInScope().count > 0);
      if (failure) error.set(failure.error);
    });

  const call = (...args: Args): Promise<Result> => {
    const scope = currentScope();
    const result = withCause({ action: { name, args } }, () => {
      begin();
      return new Promise<Result>((resolve) => resolve(untrack(() => run(...args))));
    });
    // Attached first, so the caller resumes after it. It also keeps an ignored call from being an
    // unhandled rejection: the error is in the store.
    result.then(
      () => inScope(scope, end, undefined),
      (error) => inScope(scope, end, { error }),
    );
    return result;
  };
  return Object.assign(call, { pending: readonly(pending), error });
}
