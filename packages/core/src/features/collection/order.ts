import type { Entry } from './entry';

/**
 * The order of a collection's entries. A write only marks it as stale, and the next reader sorts
 * it. The ranks make the result that of a stable sort after every write, whenever it is read.
 */
export class Order<T, K> {
  private entries: Entry<T, K>[] = [];
  private isStale = false;
  private lowestRank = 0;
  private highestRank = 0;

  constructor(private readonly compare: ((a: T, b: T) => number) | undefined) {}

  /** Takes `entries` in the order given. */
  assign(entries: Entry<T, K>[]): void {
    entries.forEach((entry, index) => (entry.rank = entry.index = index));
    this.entries = entries;
    this.isStale = false;
    this.highestRank = Math.max(this.highestRank, entries.length);
  }

  invalidate(): void {
    this.isStale = true;
  }

  /** The entries of `all` that have an item, in order. */
  of(all: Map<K, Entry<T, K>>): readonly Entry<T, K>[] {
    if (this.isStale) {
      // Starting from the last order leaves the sort a few long runs to merge.
      const entries = this.entries.filter((entry) => entry.index >= 0);
      for (const entry of all.values()) {
        if (entry.index < 0 && entry.item !== undefined) entries.push(entry);
      }
      entries.sort((a, b) => this.compareWithRank(a.item!, a.rank, b));
      entries.forEach((entry, index) => (entry.index = index));
      this.entries = entries;
      this.isStale = false;
    }
    return this.entries;
  }

  /** An item that moves up comes before its new equals. One that moves down, or is new, after them. */
  rankFor(entry: Entry<T, K> | undefined, item: T): number {
    // A new item is compared with itself, so that an error goes to the writer, not to a reader.
    const direction = this.compare?.(entry?.item ?? item, item);
    if (entry?.item === undefined) return ++this.highestRank;
    return !direction ? entry.rank : direction < 0 ? --this.lowestRank : ++this.highestRank;
  }

  /** Whether the item is sure to stay where `entry` is or, if it is new, to go last. */
  keepsPlace(entry: Entry<T, K> | undefined, item: T, rank: number): boolean {
    return this.isBetweenNeighbours(entry, (other) => this.compareWithRank(item, rank, other));
  }

  /** As `keepsPlace`, but whatever the ranks are, so that every copy of the list would agree. */
  keepsPlaceStrictly(entry: Entry<T, K> | undefined, item: T): boolean {
    if (entry?.item !== undefined && !this.compare?.(entry.item, item)) return true;
    return this.isBetweenNeighbours(entry, (other) => this.compare!(item, other.item!));
  }

  /** For a new entry that `keepsPlace`. */
  append(entry: Entry<T, K>): void {
    if (!this.isStale) entry.index = this.entries.push(entry) - 1;
  }

  private isBetweenNeighbours(
    entry: Entry<T, K> | undefined,
    compareTo: (other: Entry<T, K>) => number,
  ): boolean {
    if (!this.compare) return true;
    if (this.isStale) return false;
    const index = entry?.item === undefined ? this.entries.length : entry.index;
    const before = index ? this.entries[index - 1] : undefined;
    const after = this.entries[index + 1];
    return (!before || compareTo(before) > 0) && (!after || compareTo(after) < 0);
  }

  private compareWithRank(item: T, rank: number, other: Entry<T, K>): number {
    return this.compare?.(item, other.item!) || rank - other.rank;
  }
}
