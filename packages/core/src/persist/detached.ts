import { deepCopy } from '../data/deep-copy';
import { ABSENT, Editor } from '../data/path';
import { createCell, entriesAt, join, valueAt, type Cell } from '../replica/cells';
import { moveEntry, type Entry } from '../replica/entries';
import { inOrder, type Order } from '../replica/order';
import { observe, toSeen, type Seen } from '../replica/stamps';
import type { Part } from '../writes/parts';

/** What a save needs of a store. */
export interface Contents {
  readonly value: unknown;
  readonly entries: Entry[];
  readonly seen: Seen;
  positionsOf(part: Part): Order;
  take(entries: Entry[], seen?: Seen): void;
}

/** A store as it was at `stop()`. Its last save merges into this, while the store goes its own way. */
export class Detached implements Contents {
  value: unknown;
  seen: Seen;
  readonly #trees: Map<Part, Cell>;

  constructor({ value, entries, seen }: Contents, parts: readonly Part[]) {
    this.value = deepCopy(value);
    this.seen = seen;
    this.#trees = new Map(parts.map((part) => [part, createCell()]));
    this.#trees.forEach((root, part) => joinPart(root, part, entries));
  }

  get entries(): Entry[] {
    return [...this.#trees].flatMap(([{ at }, root]) =>
      entriesAt(root, []).flatMap((entry) => moveEntry(entry, [], at)),
    );
  }

  positionsOf(part: Part): Order {
    return valueAt(this.#trees.get(part)!, ['order']) as Order;
  }

  take(entries: Entry[], seen: Seen = []): void {
    seen.forEach(observe);
    this.seen = toSeen([...this.seen, ...seen]);
    const editor = new Editor(this.value);
    this.#trees.forEach((root, part) => {
      if (!joinPart(root, part, entries)) return;
      const value = valueAt(root, part.node.keyOf ? ['items'] : []);
      if (value === ABSENT) return;
      const items = value as Map<unknown, unknown>;
      const keys = part.node.keyOf && inOrder(items.keys(), this.positionsOf(part));
      editor.set(part.at, keys ? keys.map((key) => items.get(key)) : value);
    });
    this.value = editor.root;
  }
}

/** Returns whether any entry was new. */
function joinPart(root: Cell, { at }: Part, entries: Entry[]): boolean {
  const own = entries.flatMap((entry) => moveEntry(entry, at, []));
  return own.filter((entry) => join(root, entry)).length > 0;
}
