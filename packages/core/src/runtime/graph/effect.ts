import type { GraphNode } from '../shared-format';
import { isAborted, stopOnAbort, type SignalOptions } from '../signal';
import { batch } from './flush';
import { createNode } from './node';
import { needsCheck, refresh } from './refresh';
import { inScope, report, resolve, runtime, untrack } from './runtime';
import { subscribe } from './subscribe';

/**
 * Runs `effect` now, and again whenever a store that it read changes. A function that it returns is
 * called before the next run and on stopping. Returns the function that stops it.
 *
 * @example
 * const stop = autorun(() => {
 *   const timer = setInterval(poll, interval.get());
 *   return () => clearInterval(timer);
 * });
 */
export function autorun(effect: () => void | (() => void), options?: SignalOptions): () => void {
  if (isAborted(options?.signal)) return () => {};
  let stopped = false;
  let unsubscribe: (() => void) | undefined;

  const node = resolve(
    createNode<void>(undefined, () => {
      if (node.parent) refreshAncestors(node);
      cleanUp(node);
      if (stopped) return;
      try {
        const cleanup = effect();
        if (typeof cleanup === 'function') node.cleanups!.push(cleanup);
      } finally {
        if (stopped) cleanUp(node);
      }
    }),
  );
  const stop = stopOnAbort(options?.signal, () =>
    batch(() => {
      stopped = true;
      unsubscribe?.();
      inScope(node.scope, cleanUp, node);
    }),
  );

  node.cleanups = [];
  const creator = runtime.observer;
  if (creator?.cleanups) {
    node.parent = creator;
    creator.cleanups.push(stop);
  }

  return batch(() => {
    try {
      unsubscribe = subscribe(node, () => {});
      return stop;
    } catch (error) {
      stopped = true;
      throw error;
    } finally {
      if (stopped) stop();
    }
  });
}

/** An ancestor that is due to run again ends this autorun, which must not run before it. */
function refreshAncestors(node: GraphNode): void {
  const ancestors = [];
  for (let parent = node.parent; parent; parent = parent.parent) ancestors.push(parent);
  for (const ancestor of ancestors.reverse()) {
    if (ancestor.next !== ancestor && needsCheck(ancestor)) {
      inScope(ancestor.scope, refresh, ancestor);
    }
  }
}

function cleanUp(node: GraphNode): void {
  if (!node.cleanups!.length) return;
  for (const cleanup of node.cleanups!.splice(0)) {
    try {
      untrack(cleanup);
    } catch (error) {
      report(error);
    }
  }
}
