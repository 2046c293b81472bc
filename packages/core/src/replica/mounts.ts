// Where the parts of a store, a field or a combined store are in the replicas behind it.

import { isMap, kindOf } from '../data/kind';
import { ABSENT, findIn, getIn, type Path } from '../data/path';
import { toKeyed } from '../data/keyed';
import { read } from '../runtime/graph/read';
import { resolve } from '../runtime/graph/runtime';
import type { GraphNode, PathMapping } from '../runtime/protocol';
import { partsOf, type Part } from '../writes/parts';
import { mappingsOf } from '../writes/path-mappings';
import { hasKeysAt } from './cells';
import { entryOf, moveEntry, type Entry } from './entries';
import { Replica } from './replica';
import { Rank } from './sources';

export interface Mount {
  part: Part;
  replica: Replica;
  /** Where the part is in the replica's store. */
  path: Path;
  /** The same place in the replica's tree. */
  treePath: Path;
}

export function mountsOf(definition: GraphNode, author: string): Mount[] {
  return partsOf(definition).map((part) => {
    const [mapping, ...others] = mappingsOf(part.node);
    // No path of a replica leads into an array or an instance, so a field in one has its own.
    const isReachable = mapping && !others.length && !mapping.at.length && leadsByKeys(mapping);
    const { holder, path } = isReachable ? mapping : { holder: part.node, path: [] };
    const replica = Replica.of(holder, author);
    return { part, replica, path, treePath: replica.pathOf(path) };
  });
}

function leadsByKeys({ holder, path }: PathMapping): boolean {
  const root = path.length && toKeyed(read(resolve(holder)), holder.keyOf);
  return path.every((key, depth) => {
    const parent = getIn(root, path.slice(0, depth));
    const kind = parent == null ? 'object' : kindOf(parent);
    return kind === 'map' || (kind === 'object' && typeof key === 'string');
  });
}

/** A replica's entries, with the paths of the store that is mounted on it. */
export function fromMount({ part, treePath }: Mount, entries: Entry[]): Entry[] {
  return entries
    .flatMap((entry) => moveEntry(entry, treePath, part.at))
    .map((entry) => {
      const isMissingField = entry.value === ABSENT && entry.path.length === part.at.length;
      return isMissingField ? { ...entry, value: undefined } : entry;
    });
}

/** The reverse. Throws if an entry has something else in the place of a collection. */
export function toMount(mount: Mount, entries: Entry[]): Entry[] {
  const { part, replica, path, treePath } = mount;
  const moved = entries.flatMap((entry) => moveEntry(entry, part.at, treePath));
  const own = moved.flatMap((entry) => {
    if (entry.path.length > treePath.length) return [entry];
    // A part that the other side lacks keeps its value.
    if (entry.value === ABSENT) return [];
    if (part.node.keyOf && !['items', 'order'].every((key) => isMap(findIn(entry.value, [key])))) {
      throw new Error('it is not a collection. Sync a collection with collections only.');
    }
    const isRemovedItem =
      replica.definition.keyOf && path.length === 1 && entry.value === undefined;
    return [isRemovedItem ? { ...entry, value: ABSENT } : entry];
  });
  const first = own.find(({ stamp, value }) => value !== undefined && stamp >= Rank.Server);
  return first ? [...missingParents(mount, first), ...own] : own;
}

/** Writing a field makes the objects that lead to it. */
function missingParents({ replica, treePath }: Mount, { stamp }: Entry): Entry[] {
  return treePath
    .map((_, depth) => treePath.slice(0, depth))
    .slice(replica.definition.keyOf ? 3 : 0)
    .filter((path) => !hasKeysAt(replica.root, path))
    .map((path) => entryOf(path, stamp, {}));
}
