import { copyIfPlain, same } from '../../data/plain';
import { onRollback } from '../../runtime/graph/journal';
import { wake } from '../../runtime/graph/polled';
import { runtime } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import type { EditLog } from '../../writes/slots';
import { createEntry, holds, type Entry, type LiveView } from './entry';
import type { Keying } from './keying';
import { LazyArray } from './lazy-array';
import { Order } from './order';

/**
 * A collection's items within one scope. It is changed in place, wakes the nodes that show what
 * changed, and undoes its changes if a transaction fails. Call its writing methods in a batch.
 */
export class Table<T, K> {
  readonly entries = new Map<K, Entry<T, K>>();
  readonly items = new LazyArray<T>(() => this.order.of(this.entries).map((entry) => entry.item!));
  readonly keys = new LazyArray(() => this.order.of(this.entries).map((entry) => entry.key));
  /** The live nodes that depend on membership or order alone. */
  readonly keyViews = new Set<GraphNode>();
  size: number;
  /** The tick of the last in-place edit of any item. */
  editedAt = 0;
  /** The array that was written, until the next change. */
  given: readonly T[] | undefined;
  readonly order: Order<T, K>;
  log?: EditLog;

  /** `node` is the collection's, in this scope. */
  constructor(
    readonly node: GraphNode<readonly T[]>,
    keying: Keying<T, K>,
  ) {
    for (const [key, item] of keying.index(node.initial)) {
      this.entries.set(key, createEntry(key, item));
    }
    this.size = this.entries.size;
    this.order = new Order(keying.compare);
    this.order.assign([...this.entries.values()]);
    this.items.read(node.initial);
  }

  /**
   * Adds, replaces or, given `undefined`, removes the item of one key, whose entry is `found`.
   * `beforeChange` is told whether the other items keep their order.
   */
  write(
    key: K,
    found: Entry<T, K> | undefined,
    item: T | undefined,
    isEdit: boolean,
    beforeChange?: (keepsOrder: boolean) => void,
  ): void {
    // `compare` may throw, so it runs before anything changes.
    const rank = item === undefined ? 0 : this.order.rankFor(found, item);
    const keepsPlace = item !== undefined && this.order.keepsPlace(found, item, rank);
    const isNew = found?.item === undefined;
    beforeChange?.(keepsPlace || item === undefined);

    const entry = found ?? this.ensureEntry(key);
    if (runtime.journal) this.restoreOnRollback(entry);
    this.setItem(entry, isEdit && holds(entry, item) ? copyIfPlain(item) : item);
    entry.given = item;
    entry.rank = rank;
    this.itemsChanged(key);
    if (isEdit) entry.editedAt = this.noteEdit();
    if (!keepsPlace) this.order.invalidate();
    else if (isNew) this.order.append(entry);
    if (!keepsPlace || isNew) this.keysChanged();
  }

  /** Makes `keyed` the content. `isEdited` picks the items that may have been edited in place. */
  replace(keyed: Map<K, T>, isEdited?: (item: T) => boolean): void {
    const editedAt = isEdited ? this.noteEdit() : 0;
    for (const entry of this.entries.values()) {
      if (entry.item === undefined) continue;
      if (runtime.journal) this.restoreOnRollback(entry);
      if (!keyed.has(entry.key)) this.setItem(entry, undefined);
    }
    const ordered: Entry<T, K>[] = [];
    for (const [key, item] of keyed) {
      const entry = this.ensureEntry(key);
      if (runtime.journal && entry.item === undefined) this.restoreOnRollback(entry);
      if (!same(entry.item, item)) this.setItem(entry, item);
      else if (isEdited?.(item)) entry.shown = undefined;
      if (isEdited?.(item)) {
        entry.editedAt = editedAt;
        wakeViews(entry);
      }
      ordered.push(entry);
    }
    this.itemsChanged();
    this.keysChanged();
    this.order.assign(ordered);
  }

  /** Has `view` woken whenever the item of `key` changes. Returns the function that ends this. */
  watch(key: K, view: LiveView<T>): () => void {
    const entry = this.ensureEntry(key);
    if (entry.views) entry.views.push(view);
    else entry.views = [view];
    return () => {
      if (entry.views!.length > 1) entry.views!.splice(entry.views!.indexOf(view), 1);
      else entry.views = undefined;
      this.deleteIfUnused(entry);
    };
  }

  /** With no `key`, any item or rank may have changed. */
  itemsChanged(key?: K): void {
    this.log?.add(key);
    this.given = undefined;
    wake(this.node);
    this.items.invalidate();
  }

  private keysChanged(): void {
    for (const node of this.keyViews) wake(node);
    this.keys.invalidate();
  }

  private noteEdit(): number {
    runtime.journal?.record(this.node);
    this.items.discard();
    return (this.editedAt = ++runtime.ticks);
  }

  private ensureEntry(key: K): Entry<T, K> {
    let entry = this.entries.get(key);
    if (!entry) this.entries.set(key, (entry = createEntry(key)));
    return entry;
  }

  private deleteIfUnused(entry: Entry<T, K>): void {
    if (entry.item === undefined && !entry.views) this.entries.delete(entry.key);
  }

  private setItem(entry: Entry<T, K>, item: T | undefined): void {
    if (entry.item !== undefined) this.size--;
    entry.item = entry.given = entry.shown = item;
    wakeViews(entry);
    if (item !== undefined) this.size++;
    else {
      entry.index = -1;
      this.deleteIfUnused(entry);
    }
  }

  private restoreOnRollback({ key, item, given, shown, rank }: Entry<T, K>): void {
    onRollback(() => {
      // By key: the entry may have been deleted since, and another created.
      const entry = this.ensureEntry(key);
      if (item === undefined || !same(entry.item, item)) {
        this.setItem(entry, item);
        entry.given = given;
        entry.shown = shown;
      }
      entry.rank = rank;
      this.order.invalidate();
      this.itemsChanged();
      this.keysChanged();
    });
  }
}

function wakeViews({ views }: Entry<unknown, unknown>): void {
  if (views) for (const { node } of views) wake(node);
}
