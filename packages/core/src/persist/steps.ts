// An async function would make localStorage asynchronous too: the first render would show the
// defaults, and a closing page would lose its last save. These steps wait only for real promises.

import { isThenable } from '../data/kind';

export type Steps<T = void> = Generator<PromiseLike<unknown>, T, unknown>;

/** `yield* wait(value)` is the `await` of steps. */
export function* wait<T>(value: T | PromiseLike<T>): Steps<T> {
  return (isThenable(value) ? yield value : value) as T;
}

/** Runs the steps, and returns a promise only if one of them had to wait. */
export function run<T>(steps: Steps<T>): T | Promise<T> {
  const proceed = (step: IteratorResult<PromiseLike<unknown>, T>): T | Promise<T> =>
    step.done
      ? step.value
      : Promise.resolve(step.value).then(
          (value) => proceed(steps.next(value)),
          (error) => proceed(steps.throw(error)),
        );
  return proceed(steps.next());
}
