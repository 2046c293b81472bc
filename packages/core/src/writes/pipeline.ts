import { isObject } from '../data/plain';
import { commit } from '../runtime/graph/commit';
import { announceEdit, isEditInPlace } from '../runtime/graph/edits-in-place';
import { guard } from '../runtime/graph/guard';
import { peek, read } from '../runtime/graph/read';
import { inScope, runtime, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { withExactCause } from './cause';
import { pipelines, type ItemWrite, type Pipeline, type Stage, type Watcher } from './slots';

/** Sends a definition's writes through its stages and watchers from now on. */
function ensurePipeline(definition: GraphNode): Pipeline {
  const known = pipelines.get(definition);
  if (known) return known;
  const pipeline: Pipeline = { stages: [], watchers: [], scopeWatchers: new WeakMap() };
  pipelines.set(definition, pipeline);
  const apply = definition.write ?? commit;

  definition.write = (node, written) => {
    if (runtime.cause?.silent) return apply(node, written);
    const { stages } = pipeline;
    const isEdit = definition.keyOf ? written === peek(node) : isEditInPlace(node, written);
    const cause = isEdit ? { ...runtime.cause, inPlace: true } : runtime.cause;

    const step = (index: number, value: unknown): void => {
      const stage = stages[index];
      if (stage) {
        stage.run({ ...cause, value, previous: read(node) }, (passed) => resume(index + 1, passed));
        return;
      }
      // A stage that answers with the previous object keeps it, and has edited nothing in place.
      if (value !== written && !cause?.inPlace && isObject(value) && value === read(node)) return;
      notifyWatchers(pipeline, node);
      apply(node, value);
      // A stage may have passed a copy on, which would hide the edit.
      if (isEdit && value !== written) announceEdit(node);
    };
    const resume = (index: number, value: unknown): void => {
      const job = (): void => withExactCause(cause, () => untrack(() => step(index, value)));
      inScope(node.scope, guard?.keep(job) ?? job, 0);
    };
    resume(0, written);
  };
  return pipeline;
}

/** For a write that bypasses `write`, as one to a collection's item does. Call in a batch. */
export function notifyWatchers(pipeline: Pipeline, node: GraphNode, item?: ItemWrite): void {
  if (runtime.cause?.silent) return;
  pipeline.watchers.forEach((watcher) => watcher(item));
  pipeline.scopeWatchers.get(node)?.forEach((watcher) => watcher(item));
}

/** Watches the writes to the node of one scope, or without `node` those in every scope. */
export function addWatcher(
  definition: GraphNode,
  node: GraphNode | undefined,
  watcher: Watcher,
): () => void {
  const pipeline = ensurePipeline(definition);
  const { scopeWatchers } = pipeline;
  const change = (next: (watchers: readonly Watcher[]) => Watcher[]): void => {
    if (node) scopeWatchers.set(node, next(scopeWatchers.get(node) ?? []));
    else pipeline.watchers = next(pipeline.watchers);
  };
  change((watchers) => [...watchers, watcher]);
  return () => change((watchers) => watchers.filter((other) => other !== watcher));
}

/** Whether a write to one item has to be shown to the node's stages as a whole array. */
export function needsWholeValue(definition: GraphNode): boolean {
  return !!pipelines.get(definition)?.stages.some((stage) => !stage.checkItem);
}

/** Adds a stage after those that the node has. Returns the function that removes it. */
export function addStage<T>(definition: GraphNode<T>, stage: Stage<T>): () => void {
  const pipeline = ensurePipeline(definition);
  pipeline.stages = [...pipeline.stages, stage];
  return () => {
    pipeline.stages = pipeline.stages.filter((other) => other !== stage);
  };
}
