// Which parts of a store a `persist` has stopped saving, for the next one to know.

import { within, type Path } from '../../data/path';
import {
  clearLocalWrites,
  forgetProvenance,
  prepareRecord,
  writtenAt,
} from '../../external/provenance';
import { resolve } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/shared-format';
import { mappingsOf } from '../../writes/path-mappings';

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
 * What was saved under an earlier key is no write to lay over the next one. Nor is a reset after the
 * stop, as at a change of account: a store that `hasDefaults` then counts as new.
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
  if (wasReleased && hasDefaults) mappings.forEach(forgetProvenance);
}
