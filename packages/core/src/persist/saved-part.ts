import { findIn, startsWith, type Path } from '../data/path';
import { hashKey, moveEntry, type Entry } from '../replica/entries';
import { toKeyedForm, type Part } from '../writes/parts';
import { keyedOrRefused } from '../writes/reconciled';
import { partsIn } from './join-records';
import { replacePart, savedPaths, type Picking } from './pick';
import { toTreeForm, type Stamps } from './stored-entries';
import type { Loaded } from './translate';

/** The part of a store that `pick` saves, as a value, as paths and as the replica's entries. */
export class SavedPart {
  readonly #lists: Part[];

  constructor(
    private readonly settings: Picking,
    private readonly parts: readonly Part[],
    private readonly current: () => unknown,
  ) {
    this.#lists = parts.filter(({ node }) => node.keyOf);
  }

  entriesIn(entries: Entry[]): Entry[] {
    const { keys } = this.settings;
    if (!keys) return entries;
    const hashes = keys.map(hashKey);
    return entries.filter(({ path }) =>
      path.length ? hashes.includes(hashKey(path[0])) : keys.length,
    );
  }

  /** The paths that storage supplies when `next` replaces the store's value. */
  paths(next: unknown = this.current()): Path[] {
    return savedPaths(this.settings, this.current(), next);
  }

  /** An entry for a whole value must not speak for what `pick` leaves out. */
  narrow(entries: Entry[], next?: unknown): Entry[] {
    // Reading a collection's value takes time linear in its size.
    if (!this.settings.isCustom && entries.every(({ path }) => path.length)) return entries;
    const paths = this.paths(next);
    return entries.flatMap((entry) => {
      const inside = paths.filter(
        (path) => path.length > entry.path.length && startsWith(path, entry.path),
      );
      return inside.length ? inside.flatMap((path) => moveEntry(entry, path)) : [entry];
    });
  }

  /** The store's value, with the loaded part in the place of the picked one. */
  layOver({ part, whole }: Pick<Loaded, 'part' | 'whole'>): unknown {
    const value = this.current();
    return replacePart(value, this.settings.pick(value), part, whole);
  }

  toTree(value: unknown, stamps?: Stamps): unknown {
    for (const { node, at } of this.#lists) keyedOrRefused(node, findIn(value, at));
    return toTreeForm(value, partsIn(value, this.parts, stamps?.parts));
  }

  toTreePath(path: Path): Path {
    const list = this.#lists.find(({ at }) => startsWith(path, at));
    return list ? [...list.at, 'items', ...path.slice(list.at.length)] : path;
  }

  keyed(value: unknown): unknown {
    return toKeyedForm(value, this.#lists);
  }
}
