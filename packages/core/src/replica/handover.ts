// A store outlives its `persist` and its `sync`. At a change of account, what the last one's replica
// knows must neither beat the next one's data nor be sent to its peers.

import { deepEqual } from '../data/deep-equal';
import { toKeyed } from '../data/keyed';
import { findIn, startsWith, within, type Path } from '../data/path';
import { read } from '../runtime/graph/read';
import { resolve } from '../runtime/graph/runtime';
import { moveEntry } from './entries';
import type { Mount } from './mounts';
import type { Use } from './replica';
import { Rank, sourcesOf } from './sources';
import { snapshotStamp, startStamp } from './stamps';

/** Call before a `persist`, or a `sync` with this name, begins to carry the mounts. */
export function takeOver(mounts: Mount[], syncName: string | undefined): void {
  for (const mount of mounts) {
    const { replica, path } = mount;
    const uses = [...replica.uses].filter((use) => within(path, use.path).length);
    // Its peers would bring everything back.
    if (uses.some((use) => use.show && use.syncName)) continue;
    const ended = uses.filter(({ show }) => !show);
    const saves = ended.filter((use) => !use.syncName);
    const names = ended.flatMap((use) => use.syncName ?? []);
    const isRenamed = syncName && names.length && !names.includes(syncName);

    let forgotten: Use[] = ended.filter((use) => use.syncName && use.syncName === syncName);
    if ((saves.length || isRenamed) && mounts.every(isReset)) {
      forgetLoads(mount, path);
      replica.restart(path, startStamp(Rank.Initial, replica.author), []);
      forgotten = ended;
    } else if (!syncName) {
      for (const use of saves) demote(mount, startsWith(use.path, path) ? use.path : path);
      forgotten = saves;
    }
    for (const use of forgotten) replica.uses.delete(use);
  }
}

function isReset({ replica: { definition, initial }, path }: Mount): boolean {
  const partOf = (value: unknown): unknown => findIn(toKeyed(value, definition.keyOf), path);
  return deepEqual(partOf(read(resolve(definition))), partOf(initial));
}

/** What was saved under the last key stays, unless the next key has a value. Unsaved writes win. */
function demote(mount: Mount, path: Path): void {
  const { replica } = mount;
  const treePath = replica.pathOf(path);
  const unsaved = replica.unsaved().flatMap((entry) => moveEntry(entry, treePath));
  const { loads } = sourcesOf(replica.definition);
  sourcesOf(replica.definition).loads = loads.map((load) =>
    load.rank > Rank.Loaded && startsWith(load.path, path) ? { ...load, rank: Rank.Loaded } : load,
  );
  replica.restart(path, snapshotStamp(Rank.Server, replica.author), unsaved);
}

function forgetLoads({ replica }: Mount, path: Path): void {
  const sources = sourcesOf(replica.definition);
  sources.loads = sources.loads.filter((load) => !startsWith(load.path, path));
  sources.written = sources.written.filter((written) => !startsWith(written, path));
}
