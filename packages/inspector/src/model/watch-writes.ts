import {
  addWatcher,
  afterBatch,
  inScope,
  onRollback,
  pipelines,
  runtime,
  watchChanges,
  type Action,
  type Change,
  type GraphNode,
} from '../core';

/** Ending a change can take time linear in the store, so a long batch is not split to its end. */
const SEPARATE_WRITES_PER_BATCH = 50;

/**
 * Follows the writes that a store or a collection gets outside any scope. `onWrite` is called
 * during each, on the writer's stack. The function that it returns gets the change when the batch
 * ends, unless nothing changed or a transaction took it back.
 */
export function watchWrites(
  definition: GraphNode,
  onWrite: () => ((change: Change) => void) | undefined,
): () => void {
  const { write } = definition;
  let receiver: ReturnType<typeof onWrite>;
  let action: Action | undefined;
  let writes = 0;

  const onChanges = (changes: Change[]): void => {
    let receive = receiver;
    onRollback(() => (receive = undefined));
    afterBatch(() => changes.forEach((change) => receive?.(change)));
  };
  const watch = inScope(undefined, (node) => watchChanges(node, onChanges), definition);
  const hookedWrite = definition.write;
  // Two apps may write in one batch. This runs before the watch hears of the second.
  const stopSplitting = addWatcher(definition, undefined, () => {
    if (runtime.currentScope?.()) return;
    if (writes >= SEPARATE_WRITES_PER_BATCH && action === runtime.cause?.action) return;
    action = runtime.cause?.action;
    if (!writes++) afterBatch(() => (writes = 0));
    watch.drain();
    const earlier = receiver;
    onRollback(() => (receiver = earlier));
    receiver = onWrite();
  });

  return () => {
    stopSplitting();
    watch.stop();
    // The watchers of other scopes cannot be listed, so where there are scopes the pipeline stays.
    const { stages, watchers, scopeWatchers } = pipelines.get(definition)!;
    const isInUse = stages.length || watchers.length || scopeWatchers.get(definition)?.length;
    if (hookedWrite !== write && definition.write === hookedWrite && !isInUse && !runtime.enter) {
      definition.write = write;
      pipelines.delete(definition);
    }
  };
}
