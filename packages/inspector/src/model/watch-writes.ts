import {
  addWatcher,
  afterBatch,
  inScope,
  onRollback,
  pipelines,
  Recorder,
  runtime,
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
  const recorder = inScope(undefined, (node) => Recorder.of(node), definition);
  const hookedWrite = definition.write;
  const deliveries: (() => void)[] = [];
  let receiver: ReturnType<typeof onWrite>;
  let writes = 0;

  const deliver = (): void => {
    recorder.endChange();
    writes = 0;
    for (const delivery of deliveries.splice(0)) delivery();
  };
  // Two apps may write in one batch. This runs before the recorder hears of the second.
  const stopSplitting = addWatcher(definition, undefined, () => {
    if (writes < SEPARATE_WRITES_PER_BATCH) recorder.endChange();
  });
  const stopListening = recorder.listen({
    onWrite() {
      const earlier = receiver;
      onRollback(() => (receiver = earlier));
      receiver = onWrite();
      writes++;
      afterBatch(deliver);
    },
    onChange(change) {
      const receive = receiver;
      deliveries.push(() => receive?.(change));
      onRollback(() => deliveries.pop());
    },
  });

  return () => {
    stopSplitting();
    stopListening();
    // The watchers of other scopes cannot be listed, so where there are scopes the pipeline stays.
    const { stages, watchers, scopeWatchers } = pipelines.get(definition)!;
    const isInUse = stages.length || watchers.length || scopeWatchers.get(definition)?.length;
    if (hookedWrite !== write && definition.write === hookedWrite && !isInUse && !runtime.enter) {
      definition.write = write;
      pipelines.delete(definition);
    }
  };
}
