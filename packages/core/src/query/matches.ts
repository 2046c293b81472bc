import { lowerBound } from '../data/binary-search';
import { same } from '../data/plain';
import { inheritEdit } from '../runtime/graph/edits-in-place';
import { read } from '../runtime/graph/read';
import { refresh } from '../runtime/graph/refresh';
import type { GraphNode } from '../runtime/protocol';
import type { RankedItem } from '../writes/slots';
import { LazyArray } from '../features/collection/lazy-array';
import type { Plan } from './plan';

/** A copy of an entry, as it was when it was tested. `index` is where it was last found. */
type Row<T, K> = RankedItem<T, K> & { index: number };

/**
 * A query's items in one scope, in order. Nothing is pushed to it: it catches up with the source when
 * it is read, so batches and rollbacks need no code here.
 */
export class Matches<T, K> {
  rows = new Map<K, Row<T, K>>();
  readonly items = new LazyArray(() =>
    (this.#items ??= this.#keys.map((key) => this.rows.get(key)!.item!)).slice(),
  );
  readonly keys = new LazyArray(() => this.#keys.slice());
  #keys: K[] = [];
  /** Kept only once read: to splice an array of objects, the engine visits each one that moves. */
  #items: T[] | undefined;
  #plan!: Plan<T, K>;
  #editsSeen = 0;
  /** Only a full run drops the stores that were read for items which have since left. */
  #maxInputs = 0;

  constructor(
    private readonly node: GraphNode,
    private readonly planner: () => Plan<T, K>,
  ) {}

  /** Call while `node` computes. Returns whether anything may have changed. */
  catchUp(): boolean {
    const { node } = this;
    const { editSeen } = node;
    const inputs = this.#plan && !node.failure && this.#unchangedInputs();
    // A run depends only on what it reads, and this one may call `where` for a single item.
    if (inputs) inputs.forEach(read);
    else this.#plan = this.planner();

    const { log, editedAt } = this.#plan.table;
    const edited = log?.keysSince(this.#editsSeen);
    if (log) this.#editsSeen = read(log.node);
    inheritEdit(node, editedAt);
    // After an edit in place, any row may be out of order.
    if (inputs && (edited || !log) && node.editSeen === editSeen) {
      let hasChanged = false;
      for (const key of edited ?? []) hasChanged = this.#retest(key as K) || hasChanged;
      return hasChanged;
    }
    this.#testAll();
    return true;
  }

  /** The stores that the last run read, the log aside, unless one of them has changed. */
  #unchangedInputs(): GraphNode[] | undefined {
    const inputs: GraphNode[] = [];
    for (let link = this.node.sources; link; link = link.nextSource) {
      const { source, seen } = link;
      if (source === this.#plan.table.log?.node) continue;
      refresh(source);
      if (source.failure || !same(seen, source.value)) return undefined;
      inputs.push(source);
    }
    return inputs.length > (this.#maxInputs ||= 2 * inputs.length + 100) ? undefined : inputs;
  }

  #testAll(): void {
    const rows: Row<T, K>[] = [];
    this.#maxInputs = 0;
    for (const { key, item, rank } of this.#plan.table.entries.values()) {
      if (item !== undefined && this.#plan.where(item)) rows.push({ key, item, rank, index: 0 });
    }
    rows.sort((a, b) => this.#compare(a, b));
    this.rows = new Map();
    for (const row of rows) row.index = this.rows.set(row.key, row).size - 1;
    this.#keys = rows.map((row) => row.key);
    this.#items = undefined;
    this.items.invalidate();
    this.keys.invalidate();
  }

  #retest(key: K): boolean {
    const { item, rank = 0 } = this.#plan.table.entries.get(key) ?? {};
    const old = this.rows.get(key);
    const row = item !== undefined && !!this.#plan.where(item) && { key, item, rank, index: 0 };
    if (!old && !row) return false;
    this.items.invalidate();
    if (old) {
      if (this.#rowAt(old.index) !== old) old.index = this.#placeOf(old);
      // The search misses an item that was mutated before its copy was written.
      if (this.#rowAt(old.index) !== old)
        old.index = this.#keys.findIndex((other) => this.rows.get(other) === old);
      if (row && this.#fits(row, old.index)) {
        old.item = item;
        old.rank = rank;
        if (this.#items) this.#items[old.index] = item;
        return true;
      }
      this.#items?.splice(old.index, 1);
      this.#keys.splice(old.index, 1);
      this.rows.delete(key);
    }
    if (row) {
      row.index = this.#placeOf(row);
      this.#items?.splice(row.index, 0, row.item);
      this.#keys.splice(row.index, 0, key);
      this.rows.set(key, row);
    }
    this.keys.invalidate();
    return true;
  }

  #fits(row: Row<T, K>, index: number): boolean {
    const before = index && this.#rowAt(index - 1);
    const after = this.#rowAt(index + 1);
    return (!before || this.#compare(before, row) < 0) && (!after || this.#compare(row, after) < 0);
  }

  #placeOf(row: Row<T, K>): number {
    return lowerBound(this.#keys.length, (index) => this.#compare(this.#rowAt(index)!, row) < 0);
  }

  #rowAt(index: number): Row<T, K> | undefined {
    return this.rows.get(this.#keys[index]!);
  }

  #compare(a: Row<T, K>, b: Row<T, K>): number {
    return this.#plan.compare(a.item!, b.item!) || a.rank - b.rank;
  }
}
