import { Flag, type GraphNode, type Subscription } from '../protocol';
import { isAborted, stopOnAbort, type SignalOptions } from '../signal';
import { endBatch } from './flush';
import { updateLiveness } from './liveness';
import { createNode } from './node';
import { refresh } from './refresh';
import { inScope, report, resolve, runtime, untrack } from './runtime';

type Effect = () => void | (() => void);

/**
 * An autorun is a computed node with this one subscription, which keeps it live and has it queued
 * after a change. Once stopped it has none.
 */
interface EffectSubscription extends Subscription {
  effect: Effect;
}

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
  const node = resolve(createNode<void>(undefined, runEffect));
  const subscription: EffectSubscription = {
    run: undefined,
    seen: undefined,
    previous: node,
    next: node,
    effect,
  };
  node.previous = node.next = subscription;
  node.flags |= Flag.Live;
  node.cleanups = [];
  const stop = stopOnAbort(options?.signal, stopEffect.bind(node));

  const creator = runtime.observer;
  if (creator?.cleanups) {
    node.parent = creator;
    creator.cleanups.push(stop);
  }

  runtime.depth++;
  try {
    refresh(node);
    if (node.failure !== undefined) throw node.failure.error;
  } catch (error) {
    stop();
    throw error;
  } finally {
    endBatch();
  }
  return stop;
}

/** The `compute` of every autorun, so that none needs a closure of its own. */
function runEffect(): void {
  const node = runtime.observer!;
  if (node.parent !== undefined) refreshAncestors(node);
  if (node.cleanups!.length > 0) cleanUp(node);
  if (isStopped(node)) return;
  const { effect } = node.next as EffectSubscription;
  try {
    const cleanup = effect();
    if (typeof cleanup === 'function') node.cleanups!.push(cleanup);
  } finally {
    if (isStopped(node)) cleanUp(node);
  }
}

function stopEffect(this: GraphNode): void {
  runtime.depth++;
  try {
    this.previous = this.next = this;
    updateLiveness(this);
    if (this.cleanups!.length > 0) inScope(this.scope, cleanUp, this);
  } finally {
    endBatch();
  }
}

function isStopped(node: GraphNode): boolean {
  return node.next === node;
}

/** An ancestor that is due to run again ends this autorun, which must not run before it. */
function refreshAncestors(node: GraphNode): void {
  const ancestors = [];
  for (let parent = node.parent; parent; parent = parent.parent) ancestors.push(parent);
  for (const ancestor of ancestors.reverse()) {
    if (!isStopped(ancestor)) inScope(ancestor.scope, refresh, ancestor);
  }
}

function cleanUp(node: GraphNode): void {
  for (const cleanup of node.cleanups!.splice(0)) {
    try {
      untrack(cleanup);
    } catch (error) {
      report(error);
    }
  }
}
