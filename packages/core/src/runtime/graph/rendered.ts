import { Flag, type GraphNode } from '../protocol';
import { createNode } from './node';
import { runtime } from './runtime';

/**
 * Runs `job` against a second set of values: those that the server rendered. A store has its initial
 * value there until `hydrateStores` records another, and computed stores follow.
 */
export function amongRendered<T>(job: () => T): T {
  const { resolve, observer } = runtime;
  runtime.resolve = renderedTwin;
  runtime.observer = undefined;
  try {
    return job();
  } finally {
    runtime.resolve = resolve;
    runtime.observer = observer;
  }
}

function renderedTwin<T>(node: GraphNode<T>): GraphNode<T> {
  return (node.rendered ??= createNode(node.initial, node.compute, node));
}

/** Makes a computed node yield `value` among the rendered values, whatever its sources hold there. */
export function pinRendered<T>(definition: GraphNode<T>, value: T): void {
  computeRendered(definition, () => value);
}

export function unpinRendered(definition: GraphNode): void {
  computeRendered(definition, definition.compute);
}

function computeRendered<T>(definition: GraphNode<T>, compute: (() => T) | undefined): void {
  const twin = renderedTwin(definition);
  twin.compute = compute;
  twin.flags |= Flag.Dirty;
  runtime.clock++;
}

/** The rendered values belong to a page. A server or a scope renders its current ones. */
export function keepsRendered(): boolean {
  return !!globalThis.document && !runtime.currentScope?.();
}

/**
 * Calls `read`, in which stores have the values that the server renders: on a server the current
 * ones, and in a browser those that `hydrateStores` recorded, else the initial ones.
 *
 * @example
 * const first = isHydrating ? readRendered(store.get) : store.get();
 */
export function readRendered<T>(read: () => T): T {
  return keepsRendered() ? amongRendered(read) : read();
}
