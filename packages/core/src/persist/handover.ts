// What a stopped `persist` leaves for the next one on the same store, as at a change of key.

import { within, type Path } from '../data/path';
import {
  clearLocalWrites,
  forgetProvenance,
  prepareRecord,
  writtenAt,
} from '../replica/provenance';
import { resolve } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { mappingsOf } from '../writes/path-mappings';

/** Notes the paths that are no longer saved. */
export function release(own: GraphNode): void {
  for (const { holder, path } of mappingsOf(own)) {
    const node = resolve(holder);
    node.released = [...(node.released ?? []), path];
  }
}

/** Records the value as storage's. A `sync` that starts later still sends this page's writes. */
export function handOver(own: GraphNode, paths: Path[]): void {
  for (const mapping of mappingsOf(own, paths)) {
    const node = resolve(mapping.holder);
    const written = writtenAt(mapping);
    prepareRecord(mapping, 'storage', written)();
    node.handedOver = [
      ...(node.handedOver ?? []),
      ...written.map((rest) => [...mapping.path, ...rest]),
    ];
  }
}

/**
 * Forgets the writes that an earlier `persist` saved, so that they do not override the next key's
 * data. A store that `hasDefaults`, because it was reset after the stop, counts as new.
 */
export function takeOver(own: GraphNode, hasDefaults: boolean): void {
  const mappings = mappingsOf(own);
  let wasReleased = false;
  for (const { holder, path } of mappings) {
    const node = resolve(holder);
    const { handedOver = [], released = [] } = node;
    const touches = (marked: Path): boolean => within(path, marked).length > 0;
    if (!released.some(touches)) continue;
    wasReleased = true;
    clearLocalWrites(holder, handedOver.filter(touches));
    node.handedOver = handedOver.filter((marked) => !touches(marked));
    node.released = released.filter((marked) => !touches(marked));
  }
  if (!wasReleased || !hasDefaults) return;
  mappings.forEach(forgetProvenance);
  // The replica of a stopped `sync` would take the reset for a write, and send it.
  const node = resolve(own);
  if (node.hub?.formerNames?.()) node.hub = undefined;
}
