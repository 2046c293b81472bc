import type { GraphNode, Named, Runtime, Scope } from '../protocol';
import { guard } from './guard';

type Globals = Record<symbol, Runtime | undefined>;

export const PROTOCOL = 1;

// It is kept on the real window, since a sandbox keeps an app's globals to itself, and on
// `globalThis`, since a server may get a `document` between loading two copies.
export const runtime: Runtime =
  ((globalThis as Globals)[Symbol.for('crosstore')] ??=
  ((globalThis.document?.defaultView ?? globalThis) as Globals)[Symbol.for('crosstore')] ??=
    {
      protocol: PROTOCOL,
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
  if (runtime.report) runtime.report(error, store);
  else (globalThis.reportError ?? console.error)(error);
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
