// A store passes what one sync brings it to the sync of an overlapping store, as a new write. If both
// reach the same tabs, each write goes round for ever.

import { startsWith } from '../data/path';
import { resolve } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { mappingsOf } from '../writes/path-mappings';

/** Says that a store is synced with all tabs, and returns the undo. Throws if one that overlaps is. */
export function claimBroadcast(own: GraphNode, name: string): () => void {
  const entries = mappingsOf(own).map(({ holder, path }) => ({
    claims: (resolve(holder).broadcasts ??= new Set()),
    claim: { own, name, path },
  }));
  for (const { claims, claim } of entries) {
    for (const other of claims) {
      const overlaps = startsWith(claim.path, other.path) || startsWith(other.path, claim.path);
      if (!overlaps || other.own === own) continue;
      throw new Error(
        `it overlaps the store that is synced between tabs as "${other.name}", and writes would go round for ever. Sync one of the two.`,
      );
    }
  }
  for (const { claims, claim } of entries) claims.add(claim);
  return () => entries.forEach(({ claims, claim }) => claims.delete(claim));
}
