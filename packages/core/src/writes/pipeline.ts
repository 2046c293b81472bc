import { isObject } from '../data/plain';
import { commit } from '../runtime/graph/commit';
import { announceEdit, isEditInPlace } from '../runtime/graph/edits-in-place';
import { guard } from '../runtime/graph/guard';
import { read } from '../runtime/graph/read';
import { inScope, runtime, untrack } from '../runtime/graph/runtime';
import type { GraphNode, ItemWrite, Stage, Watcher } from '../runtime/protocol';
import { withExactCause } from './cause';

/** Sends the writes of a handle's node through its stages and watchers from now on. */
export function installPipeline<T>(own: GraphNode<T>): void {
  if (own.apply) return;
  const apply = (own.apply = own.write ?? commit);

  own.write = (node, written) => {
    if (runtime.cause?.silent) return apply(node, written);
    const stages = own.stages ?? [];
    const isEdit = own.keyOf ? written === untrack(() => read(node)) : isEditInPlace(node, written);
    const cause = isEdit ? { ...runtime.cause, inPlace: true } : runtime.cause;

    const step = (index: number, value: T): void => {
      const stage = stages[index];
      if (stage) {
        stage.run({ ...cause, value, previous: read(node) }, (passed) => resume(index + 1, passed));
        return;
      }
      // A stage that answers with the previous object keeps it, and has edited nothing in place.
      if (value !== written && !cause?.inPlace && isObject(value) && value === read(node)) return;
      notifyWatchers(own, node);
      apply(node, value);
      // A stage may have passed a copy on, which would hide the edit.
      if (isEdit && value !== written) announceEdit(node);
    };
    const resume = (index: number, value: T): void => {
      const job = (): void => withExactCause(cause, () => untrack(() => step(index, value)));
      inScope(node.scope, guard?.keep(job) ?? job, 0);
    };
    resume(0, written);
  };
}

/** For a write that bypasses `write`, as one to a collection's item does. Call in a batch. */
export function notifyWatchers(own: GraphNode, node: GraphNode, item?: ItemWrite): void {
  if (runtime.cause?.silent) return;
  own.watchers?.forEach((watcher) => watcher(item));
  node.scopeWatchers?.forEach((watcher) => watcher(item));
}

/** Watches the writes to the node of one scope, or without `node` those in every scope. */
export function addWatcher(
  own: GraphNode,
  node: GraphNode | undefined,
  watcher: Watcher,
): () => void {
  installPipeline(own);
  const [host, list] = node ? [node, 'scopeWatchers' as const] : [own, 'watchers' as const];
  host[list] = [...(host[list] ?? []), watcher];
  return () => (host[list] = host[list]!.filter((other) => other !== watcher));
}

/** Whether a write to one item has to be shown to the node's stages as a whole array. */
export function needsWholeValue({ stages }: GraphNode): boolean {
  return !!stages?.some((stage) => !stage.checkItem);
}

/** Adds a stage after those that the node has. Returns the function that removes it. */
export function addStage<T>(own: GraphNode<T>, stage: Stage<T>): () => void {
  installPipeline(own);
  own.stages = [...(own.stages ?? []), stage];
  return () => {
    own.stages = own.stages!.filter((other) => other !== stage);
  };
}
