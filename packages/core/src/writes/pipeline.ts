import { commit } from '../graph/commit';
import { announceEdit } from '../graph/edits';
import type { GraphNode } from '../graph/node';
import { read } from '../graph/read';
import { inScope, runtime, untrack, type Cause } from '../graph/runtime';
import { isObject } from '../data/plain';
import type { ShapedNode } from '../store/views';
import { withExactCause } from './cause';

export interface Write<T> extends Cause {
  value: T;
  previous: T;
}

/** Passes a write on, altered or not, now or later; or drops it by never calling `next`. */
export type Stage<T> = { run(write: Write<T>, next: (value: T) => void): void };

/** Called just before a write that has passed every stage is applied. */
export type Watcher = () => void;

/** Part of the wire format. The lists are replaced, never changed, so a write can walk them. */
export interface PipedNode<T = unknown> extends ShapedNode<T> {
  /** On a handle's own node: what `write` was before the pipeline took its place. */
  apply?(node: GraphNode<T>, value: T): void;
  /** On a handle's own node. */
  stages?: readonly Stage<T>[];
  /** On a handle's own node: watchers of every scope. */
  watchers?: readonly Watcher[];
  /** On the node of one scope: watchers of that scope alone. */
  scopeWatchers?: readonly Watcher[];
}

/** Sends the writes of a handle's node through its stages and watchers from now on. */
export function installPipeline<T>(own: PipedNode<T>): void {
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
    const resume = (index: number, value: T): void =>
      inScope(node.scope, () => withExactCause(cause, () => untrack(() => step(index, value))), 0);
    resume(0, written);
  };
}

function isEditInPlace<T>(node: GraphNode<T>, value: T): boolean {
  return (
    !node.compute &&
    !node.equals &&
    isObject(value) &&
    (value === node.value || value === node.given)
  );
}

/** For a write that takes a shorter way than `write`, as a collection's item does. Call in a batch. */
export function notifyWatchers(own: PipedNode, node: PipedNode): void {
  if (runtime.cause?.silent) return;
  own.watchers?.forEach((watcher) => watcher());
  node.scopeWatchers?.forEach((watcher) => watcher());
}

/** Adds a stage after those that the node has. Returns the function that removes it. */
export function addStage<T>(own: PipedNode<T>, stage: Stage<T>): () => void {
  installPipeline(own);
  own.stages = [...(own.stages ?? []), stage];
  return () => {
    own.stages = own.stages!.filter((other) => other !== stage);
  };
}
