import type { GraphNode, Named, Runtime, Scope } from '../protocol';
import { guard } from './guard';

export const runtime: Runtime = ((globalThis as Record<symbol, Runtime | undefined>)[
  Symbol.for('crosstore')
] ??= {
  depth: 0,
  clock: 1,
  ticks: 0,
  round: 0,
  observer: undefined,
  firstQueued: undefined,
  lastQueued: undefined,
  invalidating: [],
});

export function resolve<T>(node: GraphNode<T>): GraphNode<T> {
  return runtime.resolve ? runtime.resolve(node) : node;
}

export function inScope<A, R>(scope: Scope | undefined, job: (argument: A) => R, argument: A): R {
  if (guard && !scope) job = guard.leave(job);
  return runtime.enter ? runtime.enter(scope, job, argument) : job(argument);
}

/** Hands over an error that has no caller to go to. One from `storeError` names its store itself. */
export function report(error: unknown, store?: Named): void {
  (runtime.reporterFor?.(store) ?? runtime.report ?? globalThis.reportError ?? console.error)(
    error,
  );
}

/**
 * Runs `fn` and returns its result. What it reads is no dependency of the surrounding `computed` or
 * `autorun`.
 *
 * @example
 * autorun(() => save(text.get(), untrack(() => user.get())));
 */
export function untrack<T>(fn: () => T): T {
  const { observer } = runtime;
  runtime.observer = undefined;
  try {
    return fn();
  } finally {
    runtime.observer = observer;
  }
}
