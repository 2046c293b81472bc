// A store passes what one sync brings it to the sync of an overlapping store, as a new write. If both
// reach the same tabs, each write goes round for ever.

import { startsWith, type Path } from '../data/path';
import { resolve } from '../graph/runtime';
import type { ShapedNode } from '../store/views';
import { sitesOf } from '../writes/sites';

interface Claim {
  /** The store that is synced. All its syncs share one record of writes, and so cannot loop. */
  own: ShapedNode;
  name: string;
  path: Path;
}

/** On the node of one scope. Part of the wire format. */
interface ClaimedNode extends ShapedNode {
  broadcasts?: Set<Claim>;
}

/** Says that a store is synced with all tabs, and returns the undo. Throws if one that overlaps is. */
export function claimBroadcast(own: ShapedNode, name: string): () => void {
  const entries = sitesOf(own).map(({ holder, path }) => ({
    claims: ((resolve(holder) as ClaimedNode).broadcasts ??= new Set()),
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
