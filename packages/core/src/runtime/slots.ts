// A slot holds what all copies of one feature must share. The feature declares it in its own folder,
// and raises the version in its name whenever the shape changes: copies that disagree then keep
// apart, and never misread each other.

import { runtime } from './graph/runtime';
import type { GraphNode } from './protocol';

type SlotName = `${string}@${number}`;

/**
 * The one value that the page has under `name`. The first copy to ask creates it.
 *
 * @example
 * const contracts = () => slot('contracts@1', () => new Map<string, ContractEntry>());
 */
export function slot<T extends object>(name: SlotName, create: () => T): T {
  const slots = (runtime.slots ??= new Map());
  if (!slots.has(name)) slots.set(name, create());
  return slots.get(name) as T;
}

/**
 * A slot with a value for each node. Key it by a handle's node for what holds in every scope, and by
 * `resolve(node)` for what holds in the current one.
 *
 * @example
 * const resources = () => nodeSlot<ResourceParts>('resources@1');
 */
export function nodeSlot<T>(name: SlotName): WeakMap<GraphNode, T> {
  return slot(name, createNodeMap<T>);
}

function createNodeMap<T>(): WeakMap<GraphNode, T> {
  return new WeakMap();
}
