import { toKeyed } from '../data/keyed';
import { findIn } from '../data/path';
import type { ShapedNode } from '../store/views';
import { sitesOf } from '../writes/sites';
import { prepareRecord, type Source } from '../writes/standing';
import { changedPaths } from './paths';

/**
 * Tells `persist` and `hydrateStores`, whose values may be yet to come, what they are up against:
 * the store's `current` value is `base`, from `source`, with writes laid over it.
 */
export function recordBase(own: ShapedNode, source: Source, base: unknown, current: unknown): void {
  for (const site of sitesOf(own)) {
    const keyOf = site.path.length ? undefined : site.holder.keyOf;
    const partOf = (value: unknown): unknown => toKeyed(findIn(value, site.at), keyOf);
    prepareRecord(site, source, changedPaths(partOf(base), partOf(current)))();
  }
}
