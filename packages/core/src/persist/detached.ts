import { ABSENT, Editor, type Path } from '../data/path';
import { createCell, entriesAt, join, valueAt, type Cell } from '../replica/cells';
import { moveEntry, type Entry } from '../replica/entries';
import { joinMerging } from '../replica/lists';
import { inOrder, type Order } from '../replica/order';
import { createAuthor, observe, toSeen, type Seen } from '../replica/stamps';
import type { StoredPart } from './stored-entries';

/** What a save needs of a store. */
export interface Contents {
  readonly value: unknown;
  readonly entries: Entry[];
  readonly seen: Seen;
  positionsOf(part: { at: Path }): Order;
  /** Returns the entries that were new. */
  take(entries: Entry[], seen?: Seen): Entry[];
}

/** A value and its entries, with no store: a stored text, or a store as it was at `stop()`. */
export class Detached implements Contents {
  /** Of each collection that has changed, in order. */
  readonly keys = new Map<StoredPart, unknown[]>();
  readonly #author = createAuthor();
  readonly #trees: Map<StoredPart, Cell>;

  constructor(
    public value: unknown,
    entries: Entry[],
    public seen: Seen,
    parts: StoredPart[],
  ) {
    this.#trees = new Map(parts.map((part) => [part, createCell()]));
    this.#trees.forEach((root, { at }) =>
      inPart(entries, at).forEach((entry) => join(root, entry)),
    );
  }

  get entries(): Entry[] {
    return [...this.#trees].flatMap(([{ at }, root]) =>
      entriesAt(root, []).flatMap((entry) => moveEntry(entry, [], at)),
    );
  }

  positionsOf({ at }: { at: Path }): Order {
    const [, root] = [...this.#trees].find(([part]) => part.at === at)!;
    return valueAt(root, ['order']) as Order;
  }

  take(entries: Entry[], seen: Seen = []): Entry[] {
    const stamps = [...seen, ...entries.flatMap(({ stamp, covers }) => covers ?? stamp)];
    stamps.forEach(observe);
    this.seen = toSeen([...this.seen, ...stamps]);
    const editor = new Editor(this.value);
    const allNews = [...this.#trees].flatMap(([part, root]) => {
      const news = inPart(entries, part.at).flatMap((entry) => {
        const [isNew, merged] = joinMerging(root, entry, this.#author);
        return merged && join(root, merged) ? [merged] : isNew ? [entry] : [];
      });
      const value = news.length ? valueAt(root, part.positions ? ['items'] : []) : ABSENT;
      if (value === ABSENT) return [];
      const items = value as Map<unknown, unknown>;
      const keys = part.positions && inOrder(items.keys(), this.positionsOf(part));
      if (keys) this.keys.set(part, keys);
      editor.set(part.at, keys ? keys.map((key) => items.get(key)) : value);
      return news.flatMap((entry) => moveEntry(entry, [], part.at));
    });
    this.value = editor.root;
    return allNews;
  }
}

function inPart(entries: Entry[], at: Path): Entry[] {
  return entries.flatMap((entry) => moveEntry(entry, at, []));
}
