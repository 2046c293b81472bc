import { toKeyed } from '../../data/keyed';
import { findIn } from '../../data/path';
import { prepareRecord } from '../../external/provenance';
import type { GraphNode, Source } from '../../runtime/shared-format';
import { mappingsOf } from '../../writes/path-mappings';
import { changedPaths } from './paths';

/**
 * Tells `persist` and `hydrateStores`, whose values may be yet to come, what they are up against:
 * the store's `current` value is `base`, from `source`, with writes laid over it.
 */
export function recordBase(own: GraphNode, source: Source, base: unknown, current: unknown): void {
  for (const mapping of mappingsOf(own)) {
    const keyOf = mapping.path.length ? undefined : mapping.holder.keyOf;
    const partOf = (value: unknown): unknown => toKeyed(findIn(value, mapping.at), keyOf);
    prepareRecord(mapping, source, changedPaths(partOf(base), partOf(current)))();
  }
}
