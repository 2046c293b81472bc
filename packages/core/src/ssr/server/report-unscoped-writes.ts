import { same } from '../../data/plain';
import { afterBatch } from '../../runtime/graph/after-batch';
import { wasWritten } from '../../runtime/graph/commit';
import { lastEditOf } from '../../runtime/graph/edits-in-place';
import { storeError } from '../../runtime/graph/node';
import { read } from '../../runtime/graph/read';
import { report, runtime, untrack } from '../../runtime/graph/runtime';
import { enableScopes } from '../../runtime/graph/scope';
import type { GraphNode } from '../../runtime/protocol';
import { installPipeline } from '../../writes/pipeline';

/**
 * From now on, a write that changes a store outside every scope is reported to `onStoreError`, once
 * for each store. What the `create` function of `shared` writes is exempt. Returns the function that
 * stops this.
 *
 * @example
 * reportUnscopedWrites(); // when the server starts
 */
export function reportUnscopedWrites(): () => void {
  if (!runtime.unscopedReporters) watchUnscopedStores();
  const reporters = (runtime.unscopedReporters ??= new Set());
  const reporter = {};
  reporters.add(reporter);
  return () => void reporters.delete(reporter);
}

/**
 * A plain write has no hook, which keeps it small and fast. But the handles of every copy resolve
 * their node first, so a store gets a watcher when it is first used outside a scope.
 */
function watchUnscopedStores(): void {
  enableScopes();
  const resolveInScope = runtime.resolve!;
  const watched = new WeakSet<GraphNode>();
  const usedOnce = new WeakSet<GraphNode>();
  let isWatching = false;

  runtime.resolve = <T>(own: GraphNode<T>): GraphNode<T> => {
    const node = resolveInScope(own);
    const holdsValue = !own.compute || !!own.keyOf;
    if (node !== own || !holdsValue || isWatching) return node;
    if (watched.has(own)) usedOnce.delete(own);
    else if (runtime.unscopedReporters!.size) {
      watched.add(own);
      usedOnce.add(own);
      watch(own);
    }
    return node;
  };

  function watch(own: GraphNode): void {
    let isReported = false;
    const expectWrite = (isStillExpected: () => boolean): void => {
      if (isReported || isExempt()) return;
      // The check uses nodes of its own, which are not to be watched.
      isWatching = true;
      try {
        afterChange(own, () => {
          if (isReported || own.isInternal || !isStillExpected()) return;
          isReported = true;
          report(unscopedWrite(own));
        });
      } finally {
        isWatching = false;
      }
    };
    installPipeline(own);
    own.scopeWatchers = [...(own.scopeWatchers ?? []), () => expectWrite(() => true)];
    // If this first use is a write, it is already past the point where it would meet the watcher.
    expectWrite(() => usedOnce.has(own));
  }
}

/** Calls `onChange` when the current or next batch ends, if the node was changed by then. */
function afterChange(node: GraphNode, onChange: () => void): void {
  const valueNow = (): unknown => untrack(() => read(node));
  const [value, lastEdit] = [valueNow(), lastEditOf(node)];
  afterBatch(() => {
    // Features keep their own state in the `value` of a node that is never written.
    if (!node.keyOf && !wasWritten(node) && !node.standing) return;
    if (!same(value, valueNow()) || lastEdit !== lastEditOf(node)) onChange();
  });
}

function isExempt(): boolean {
  if (!runtime.unscopedReporters!.size || runtime.cause?.silent) return true;
  const isBeingCreated = (entry: object): boolean => !('value' in entry);
  return [...(runtime.shared?.values() ?? [])].some(isBeingCreated);
}

function unscopedWrite(own: GraphNode): Error {
  return storeError(
    own,
    'was written outside every scope, where all requests share it. Write it inside withScope(), or make this its initial value.',
  );
}
