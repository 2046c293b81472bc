// Which stores a request has written or loaded. Writing the value that a store already has counts:
// an action that sets a count to its initial 0 must reach a page that shows 3.

import { deepEqual } from '../../data/deep-equal';
import { wasWritten } from '../../runtime/graph/commit';
import { lastEditOf } from '../../runtime/graph/edits-in-place';
import { read } from '../../runtime/graph/read';
import { resolve } from '../../runtime/graph/runtime';
import { upstreamOf } from '../../runtime/graph/upstream';
import type { ContractEntry, GraphNode, ResourceState } from '../../runtime/protocol';
import { findNode } from '../../runtime/store/handle';
import { rootsOf } from '../../runtime/store/views';

const NOTHING_GIVEN = Symbol();

/**
 * The graph drops a write that changes nothing, and leaves no trace of it. This makes a new twin
 * keep one, through the two things that the graph consults first.
 */
export function detectWrites(own: GraphNode, twin: GraphNode): void {
  twin.own = own;
  const { compute, equals } = twin;
  if (compute) return;
  if (!equals) twin.given = NOTHING_GIVEN;
  else {
    twin.equals = (previous, next) => {
      twin.assigned = true;
      return equals(previous, next);
    };
  }
}

/** Whether the current scope has written or loaded what a handle's node shows. */
export function hasChanged(own: GraphNode): boolean {
  if (resolve(own).assigned) return true;
  if (own.contract) return hasContractChanged(own.contract);
  return rootsOf(own).some((root) => {
    const node = resolve(root);
    const value = read(node);
    if (root.resource) return ['ready', 'error'].includes((value as ResourceState<unknown>).status);
    if (root.keyOf) return wasAssigned(node) || !deepEqual(value, node.initial);
    return [node, ...upstreamOf(node)].some(hasInputChanged);
  });
}

function hasContractChanged({ provider, hydrated }: ContractEntry): boolean {
  const holder = provider ? findNode(provider.store) : hydrated;
  return !holder || hasChanged(holder);
}

function hasInputChanged(input: GraphNode): boolean {
  const own = input.own ?? input;
  if (own.parents || own.keyOf) return hasChanged(own);
  // Any other node that computes without sources has an input that the graph cannot see.
  return input.compute ? !input.sources : wasAssigned(input);
}

function wasAssigned(node: GraphNode): boolean {
  // A value from outside clears the graph's note of a write, and leaves its own.
  const wasLoaded = !!node.standing && node.standing.source !== 'initial';
  return !!(node.assigned || node.seed || lastEditOf(node)) || wasWritten(node) || wasLoaded;
}
