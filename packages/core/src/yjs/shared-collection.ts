import * as Y from 'yjs';
import { KIND, ORDER } from './nodes';

/**
 * Follows what changes in a collection's Y.Map. `push` and a change's `delta` walk the whole of a
 * Y.Array, so this remembers where the order ends, and reads and appends from there.
 */
export class SharedCollection {
  private readonly changed = new Set<string>();
  private isReordered = false;
  private listed = new Set<unknown>();
  private length = 0;
  private last: Y.ID | undefined;
  /** Some items are missing from the order, and so come after any that is appended. */
  private hasUnlisted = false;

  private constructor(
    readonly map: Y.Map<unknown>,
    private readonly order: Y.Array<unknown>,
  ) {
    this.rescan();
  }

  static of(content: unknown): SharedCollection | undefined {
    const order =
      content instanceof Y.Map && content.get(KIND) === 'collection' && content.get(ORDER);
    return order instanceof Y.Array
      ? new SharedCollection(content as Y.Map<unknown>, order)
      : undefined;
  }

  isAt(content: unknown): boolean {
    return content === this.map && this.map.get(ORDER) === this.order && !this.changed.has(KIND);
  }

  note(transaction: Y.Transaction): void {
    const { map, order, changed } = this;
    transaction.changed.forEach((names, type) => {
      if (type === (map as unknown)) for (const name of names) if (name !== null) changed.add(name);
      while (type.parent && type.parent !== map) type = type.parent;
      if (type.parent) changed.add(type._item!.parentSub ?? KIND);
    });
    if (!changed.has(ORDER)) return;
    Y.iterateDeletedStructs(transaction, transaction.deleteSet, (struct) => {
      this.isReordered ||= (struct as Y.Item).parent === order;
    });
  }

  /** The items that have changed. Unless `isReordered`, those that `isKnown` denies go last. */
  takeChanges(isKnown: (name: string) => boolean): { names: string[]; isReordered: boolean } {
    const appended = this.changed.delete(ORDER) ? this.#readEnd() : [];
    const names = new Set(appended as string[]);
    for (const name of this.changed) {
      this.isReordered ||= !names.has(name) && this.map.has(name) && !isKnown(name);
      names.add(name);
    }
    const { isReordered } = this;
    if (isReordered) this.rescan();
    this.changed.clear();
    this.isReordered = false;
    return { names: [...names].filter((name) => typeof name === 'string'), isReordered };
  }

  /** False, with nothing written, if the names would not be the only ones that are new and last. */
  append(names: string[], transaction: Y.Transaction): boolean {
    const { order, last } = this;
    const { store, clientID } = transaction.doc;
    const left = last ? Y.getItem(store, last) : null;
    const isAsLastRead = !this.changed.has(ORDER) && order.length === this.length && !left?.right;
    if (!left || !isAsLastRead || this.hasUnlisted || names.some((name) => this.listed.has(name)))
      return false;
    const id = Y.createID(clientID, Y.getState(store, clientID));
    const content = new Y.ContentAny(names);
    new Y.Item(id, left, left.lastId, null, null, order, null, content).integrate(transaction, 0);
    this.#readEnd();
    return true;
  }

  rescan(): void {
    const isReordered = this.isReordered || this.changed.has(ORDER);
    [this.listed, this.length, this.last] = [new Set([KIND, ORDER]), 0, undefined];
    this.#readEnd();
    this.hasUnlisted = [...this.map.keys()].some((name) => !this.listed.has(name));
    this.isReordered = isReordered;
  }

  /** Returns the names after the last one read, and notes if there is more to the change than those. */
  #readEnd(): unknown[] {
    const { order, last, listed } = this;
    const names: unknown[] = [];
    let item = last ? Y.getItem(order.doc!.store, last) : order._start;
    let skipped = last ? last.clock - item!.id.clock + 1 : 0;
    for (; item; item = item.right, skipped = 0) {
      if (!item.deleted)
        for (const name of item.content.getContent().slice(skipped)) names.push(name);
      this.last = item.lastId;
    }
    this.length += names.length;
    this.isReordered ||=
      this.length !== order.length || this.hasUnlisted || names.some((name) => listed.has(name));
    for (const name of names) listed.add(name);
    return names;
  }
}
