// What each store has had from payloads, in each scope, so that one that comes again changes nothing.

import { onRollback } from '../runtime/graph/journal';
import { resolve } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { nodeSlot } from '../runtime/slots';

interface Received {
  /** The ids of the payloads that it has had, or that were made from it. */
  ids: Set<string>;
  /** The hash of the entry that it last got. */
  lastEntry?: string | undefined;
}

export const received = (): WeakMap<GraphNode, Received> => nodeSlot('received-payloads@1');

function receivedBy(definition: GraphNode): Received {
  const all = received();
  const node = resolve(definition);
  if (!all.has(node)) all.set(node, { ids: new Set() });
  return all.get(node)!;
}

/** Records that a store has a payload's value. False if that was on record. */
export function recordPayloadId(definition: GraphNode, id: string): boolean {
  const { ids } = receivedBy(definition);
  if (ids.has(id)) return false;
  ids.add(id);
  onRollback(() => ids.delete(id));
  return true;
}

/** Whether the store has had more than a shared page's defaults. */
export function hasHadEntry(definition: GraphNode): boolean {
  return !!receivedBy(definition).lastEntry;
}

/** False if it is the entry that the store last had, as when each app on a page hydrates for itself. */
export function recordEntry(definition: GraphNode, entryHash: string): boolean {
  const record = receivedBy(definition);
  const earlier = record.lastEntry;
  onRollback(() => (record.lastEntry = earlier));
  record.lastEntry = entryHash;
  return entryHash !== earlier;
}
