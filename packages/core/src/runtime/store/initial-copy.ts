// A store starts on the very object that it was given, so an edit in place changes its initial value.

import { deepCopy } from '../../data/deep-copy';
import { isObject } from '../../data/plain';
import { reconcile } from '../../data/reconcile';
import { wasEditedSince } from '../graph/edits-in-place';
import { storeError } from '../graph/node';
import { peek } from '../graph/read';
import { resolve, runtime } from '../graph/runtime';
import type { GraphNode } from '../protocol';
import { nodeSlot } from '../slots';
import { untouchedValueOf } from './views';

const copies: WeakMap<GraphNode, unknown> = /* @__PURE__ */ nodeSlot('initial-copies@1');

/** Copies the initial values behind a definition, once. A scope needs none: it starts on copies. */
export function keepInitial(definition: GraphNode): void {
  if (definition.parents) return definition.parents.forEach(keepInitial);
  const { initial } = definition;
  if (!isObject(initial) || copies.has(definition) || resolve(definition).scope) return;
  if (!wasEdited(definition)) copies.set(definition, deepCopy(initial, { instances: true }));
}

/**
 * Svelte's `bind:` edits what it subscribes to on a page, and cannot be told from other subscribers.
 * Returns the function that uses the copies.
 */
export function keepInitialOnSubscribe(): (root: GraphNode) => void {
  runtime.onSubscribe ??= (definition) => globalThis.document && keepInitial(definition);
  return repairInitial;
}

/** Gives a store or a collection its initial value as it was before any edit in place. */
function repairInitial(root: GraphNode): void {
  const node = resolve(root);
  if (!isObject(node.initial) || !wasEdited(node)) return;
  const untouched = node.scope ? untouchedValueOf(root) : copies.get(root);
  if (!untouched) {
    throw storeError(
      root,
      'was edited in place, so its initial value may be lost. Write new values, or set() a fresh one.',
    );
  }
  node.initial = reconcile(node.initial, deepCopy(untouched, { instances: true }));
}

function wasEdited(node: GraphNode): boolean {
  peek(node);
  return wasEditedSince(node, 0);
}
