import { deepEqual } from '../data/deep-equal';
import { forgetProvenance, provenanceOf } from '../replica/provenance';
import { resolve, untrack } from '../runtime/graph/runtime';
import { findNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { initialValueOf } from '../runtime/store/views';
import { mappingsOf } from '../writes/path-mappings';

/**
 * A store that is synced again keeps its replica, and sends what it wrote meanwhile. At a change of
 * account it must start anew: the reset in between would wipe the next account's data. The signs
 * are another name, or a `persist` that was stopped too.
 */
export function forgetFormerPeers<T>(store: Writable<T>, name: string): void {
  const own = findNode(store)!;
  const node = resolve(own);
  const names = node.hub?.formerNames?.();
  if (!names) return;
  const mappings = mappingsOf(own);
  const isRenamed = !names.has(name) && !names.has(undefined);
  const hasStoppedSaving = mappings.some(({ holder }) => resolve(holder).released?.length);
  if ((isRenamed || hasStoppedSaving) && deepEqual(untrack(store.get), initialValueOf(own))) {
    mappings.forEach(forgetProvenance);
    node.hub = undefined;
  }
  // Without a reset, a store that shows its former peers' writes takes them along.
  if (isRenamed && provenanceOf(own).source !== 'peer') node.hub = undefined;
}
