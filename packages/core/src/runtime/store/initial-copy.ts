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

/** Holds `undefined` for a store that was edited before it could be copied. */
const copies: WeakMap<GraphNode, unknown> = /* @__PURE__ */ nodeSlot('initial-copies@1');

/** Copies the initial values behind a definition, once. A scope needs none: it starts on copies. */
export function keepInitial(definition: GraphNode): void {
  if (definition.parents) return definition.parents.forEach(keepInitial);
  const { initial } = definition;
  if (!isObject(initial) || copies.has(definition) || resolve(definition).scope) return;
  copies.set(
    definition,
    wasEdited(definition) ? undefined : deepCopy(initial, { instances: true }),
  );
}

/**
 * An updater may edit its argument. So may Svelte's `bind:` on a page, which cannot be told from other
 * subscribers. Returns the function that uses the copies.
 */
export function keepInitialOnLend(): (root: GraphNode) => void {
  runtime.onLend ??= (definition, updater) => {
    const mayEdit = updater ? !updater.immutable && !isInItem(definition) : globalThis.document;
    if (mayEdit) keepInitial(definition);
  };
  return repairInitial;
}

/** An edit of one item must not cost a pass over its collection. */
function isInItem({ parents }: GraphNode): boolean {
  return parents?.length === 1 && (!!parents[0]!.keyOf || isInItem(parents[0]!));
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
