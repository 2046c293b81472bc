import { deepEqual } from '../data/deep-equal';
import { keysIn } from '../data/key-order';
import { toKeyed } from '../data/keyed';
import { ABSENT, findIn, startsWith, within, type Path } from '../data/path';
import { outermost } from '../data/path-trie';
import { takeSnapshot } from '../data/snapshot';
import { onRollback } from '../runtime/graph/journal';
import { resolve } from '../runtime/graph/runtime';
import type { GraphNode, Origin } from '../runtime/protocol';
import { nodeSlot } from '../runtime/slots';
import { initialValueOf } from '../runtime/store/views';
import { differencesOf, watchChanges, type Change, type ChangeWatch } from '../writes/changes';
import type { Part } from '../writes/parts';
import type { OrderChange } from '../writes/recorder';
import { isSorted } from '../writes/slots';
import {
  createCell,
  empty,
  entriesAt,
  entryAt,
  hasCell,
  join,
  valueAt,
  waitingBelow,
} from './cells';
import { byStamp, entryOf, type Entry } from './entries';
import {
  coveredBy,
  currentWrites,
  forgottenWrites,
  orphanedParents,
  type Contents,
} from './horizon';
import { historyOf, joinMerging } from './lists';
import { appendedPositions, firstOrder, movedPositions, type Order } from './order';
import { Rank, sourcesOf, type Load } from './sources';
import {
  authorOf,
  hasSeen,
  isWritten,
  observe,
  rankOf,
  toSeen,
  type Seen,
  type Stamp,
} from './stamps';
import { snapshotStamp, stampAbove, startStamp, writeStamp } from './stamps';
import { startValueOf, writtenPathsOf } from './start-value';

/** Hears of each entry that is new. `source` is what was given to `take`, if it came from there. */
export type Listener = (entries: Entry[], source: unknown) => void;

/** A `persist`, or a `sync` with its name, that carries or once carried a path. */
export interface Use {
  path: Path;
  syncName: string | undefined;
  /** Whether what a change wrote at its path is only shown, and makes no entries. */
  holds?: ((change: Change) => boolean) | undefined;
  /** While it runs: writes into the store what the replica has at these entries. */
  show?(entries: Entry[]): void;
}

/** A removal costs time linear in its container, and so does the snapshot that forgets this many. */
const REMOVALS_PER_SNAPSHOT = 128;

/**
 * The one record of which value wins at each path of a store or a collection, in one scope. It turns
 * the store's writes into entries. A collection is `{ items, order }` here: two Maps by key, so that a
 * move, like an edit, is a write to one key. It stays for the store's life, so that a later `sync` can
 * tell the page's writes from its peers'.
 */
export class Replica {
  readonly root = createCell();
  readonly listeners = new Set<Listener>();
  readonly uses = new Set<Use>();
  /** This page's writes up to here are in a storage. */
  savedUntil: Stamp = '';
  /** A copy of the initial value, which an edit in place may change. */
  initial: unknown;
  readonly #watch: ChangeWatch;
  readonly #part: Part;
  /** Each author's latest write. */
  #seen = new Map<string, Stamp>();
  #ignoredOrigins: (Origin | undefined)[] = ['server'];
  #positions: Map<unknown, number> | undefined;
  /** In a sorted collection, what others wrote may have left positions that contradict the sort. */
  #mayBeOutOfOrder = false;
  /** Since the last snapshot. */
  #removals = 0;
  /** Writes that a snapshot has absorbed. They count again if it loses to one that never saw them. */
  #covered: Entry[] = [];
  /** A failed transaction took back the entries for what was written before this began to watch. */
  #lacksEarlyWrites = true;

  static of(definition: GraphNode, author: string): Replica {
    const replicas = nodeSlot<Replica>('replica@1');
    const node = resolve(definition);
    if (!replicas.has(node)) replicas.set(node, new Replica(definition, author));
    return replicas.get(node)!;
  }

  private constructor(
    readonly definition: GraphNode,
    readonly author: string,
  ) {
    const parts = [(this.#part = { node: definition, at: [] })];
    this.#watch = watchChanges(definition, (changes) => this.#onChanges(changes), { parts });
    sourcesOf(definition).onLoad = (load) => this.#onLoad(load);
    this.drain();
  }

  get seen(): Seen {
    const seen = toSeen(this.#seen.values());
    this.#seen = new Map(seen.map((stamp) => [authorOf(stamp), stamp]));
    return seen;
  }

  get positions(): Order {
    return (this.#positions ??= new Map(valueAt(this.root, ['order']) as Order));
  }

  /** A path of the store, where an item goes by its key, as a path of the tree. */
  pathOf(path: Path): Path {
    return this.definition.keyOf && path.length ? ['items', ...path] : path;
  }

  /** Takes in what the open batch has written so far. */
  drain(): void {
    if (this.#lacksEarlyWrites) this.#start();
    this.#watch.drain();
  }

  /** The store's latest changes with this origin came from the replica, and are no writes. */
  skip(origin: Origin): void {
    this.#ignoredOrigins = ['server', origin];
    try {
      this.drain();
    } finally {
      this.#ignoredOrigins = ['server'];
    }
  }

  /** Joins entries that come from elsewhere. Returns those that were new, and those made in answer. */
  take(entries: Entry[], seen: Seen, source: unknown): Entry[] {
    for (const stamp of seen) this.#see(stamp);
    const starts = entries.filter(({ stamp }) => !isWritten(stamp));
    const before = starts.length ? this.#contents() : undefined;
    const merged: Entry[] = [];
    const joined = this.#join(entries, merged);
    const news = [
      ...new Set(joined.flatMap((entry) => [entry, ...waitingBelow(this.root, entry)])),
    ];
    this.#mayBeOutOfOrder ||= news.length > 0 && isSorted(this.definition);
    const newStart = news
      .filter(({ stamp }) => !isWritten(stamp))
      .sort(byStamp)
      .at(-1);
    if (!before || !newStart)
      return [...this.#announce(news, source), ...this.#announce(merged, undefined)];

    this.#setCovered(currentWrites(this.#covered, before));
    this.#join(this.#covered.filter(({ stamp }) => !hasSeen(newStart.covers ?? [], stamp)));
    const after = this.#contents();
    // Every page makes snapshots of its own, and needs another's only if that changes something.
    const isIdle = (entry: Entry): boolean =>
      !!entry.covers && deepEqual(before.value, after.value);
    this.#announce(
      news.filter((entry) => !isIdle(entry)),
      source,
    );
    const restored = orphanedParents(this.root, before, after)
      .flatMap((path) => (this.#isItem(path) ? [path, ['order', path[1]]] : [path]))
      .map((path) =>
        entryOf(path, stampAbove(newStart.stamp, this.author), findIn(before.value, path)),
      );
    const replayed = forgottenWrites(this.unsaved(before.entries), news)
      .sort(byStamp)
      .map((entry) => ({ ...entry, stamp: writeStamp(this.author) }));
    return [
      ...news,
      ...this.#announce(merged, undefined),
      ...this.write(restored),
      ...this.write(replayed),
    ];
  }

  /** Those of the entries that this page wrote, and that no storage has. */
  unsaved(entries: Entry[] = entriesAt(this.root, [])): Entry[] {
    return entries.filter(
      ({ stamp }) => isWritten(stamp) && authorOf(stamp) === this.author && stamp > this.savedUntil,
    );
  }

  /** Joins entries that this page has made, and returns those that were new. */
  write(entries: Entry[]): Entry[] {
    return this.#announce(this.#join(entries), undefined);
  }

  /** Writes what the store has at a path, so that it beats values that have yet to arrive. */
  rewrite(path: Path, replaces?: boolean): void {
    this.write([
      entryOf(this.pathOf(path), writeStamp(this.author), this.#storeValueAt(path), replaces),
    ]);
  }

  /** Makes the store's value at a path a starting value, less the writes that are to be `kept`. */
  restart(path: Path, stamp: Stamp, kept: Entry[]): void {
    const value = this.#storeValueAt(path);
    empty(this.root, this.pathOf(path));
    this.#setCovered(
      this.#covered.filter((entry) => !within(this.pathOf(path), entry.path).length),
    );
    this.#join([entryOf(this.pathOf(path), stamp, value), ...kept]);
  }

  /** Folds old writes into a snapshot, which lets their tombstones go. */
  compact(rank?: Rank, isUrgent?: boolean): void {
    const entries = entriesAt(this.root, []);
    const covers = coveredBy(entries, this.seen, isUrgent);
    if (!covers) return;
    const value = valueAt(this.root, []);
    this.#setCovered(currentWrites(this.#covered, { entries, value }));
    const ranks = entries.flatMap(({ stamp }) => (isWritten(stamp) ? [] : rankOf(stamp)));
    const stamp = snapshotStamp(rank ?? ranks.sort().at(-1) ?? Rank.Initial, this.author);
    const { items } = value as { items: Map<unknown, unknown> };
    const order = this.definition.keyOf && [...this.positions].filter(([key]) => items.has(key));
    const whole = order ? { items, order: new Map(order) } : value;
    this.#join([{ ...entryOf([], stamp, whole, true), covers }]);
  }

  #setCovered(entries: Entry[]): void {
    const earlier = this.#covered;
    onRollback(() => (this.#covered = earlier));
    this.#covered = entries;
  }

  #contents(): Contents {
    return { entries: entriesAt(this.root, []), value: valueAt(this.root, []) };
  }

  #isItem(path: Path): boolean {
    return !!this.definition.keyOf && path.length === 2;
  }

  /** Finds what happened before there was a replica. */
  #start(): void {
    const { definition } = this;
    this.#lacksEarlyWrites = false;
    onRollback(() => (this.#lacksEarlyWrites = true));
    const initial = definition.project ? startValueOf(definition) : initialValueOf(definition);
    this.initial = takeSnapshot(initial);
    const loads = [{ rank: Rank.Initial, path: [], value: this.initial }];
    this.#join([...loads, ...sourcesOf(definition).loads].map((load) => this.#entryOfLoad(load)));
    const start = toKeyed(startValueOf(definition), definition.keyOf);
    for (const path of outermost(writtenPathsOf(definition))) {
      this.rewrite(path, path.length > 0 && findIn(start, path) !== ABSENT);
    }
    if (definition.keyOf) this.write(this.#orderEntries(writeStamp(this.author)));
  }

  #entryOfLoad({ rank, path, value }: Load): Entry {
    const { keyOf } = this.definition;
    const stamp = rank === Rank.Written ? writeStamp(this.author) : startStamp(rank, this.author);
    if (!keyOf || path.length) return entryOf(this.pathOf(path), stamp, value);
    const items = toKeyed(value, keyOf) as Map<unknown, unknown>;
    // Two pages' sample items may have random keys, and must not add up.
    return entryOf([], stamp, { items, order: firstOrder(items.keys()) }, rank < Rank.Loaded);
  }

  #onLoad(load: Load): void {
    if (load.rank === Rank.Written) return;
    this.skip('storage');
    let entry = this.#entryOfLoad(load);
    // The earlier of two pages' values wins, but the later of one page's.
    const earlier = entryAt(this.root, entry.path)?.stamp ?? '';
    if (rankOf(earlier) === load.rank && authorOf(earlier) === this.author) {
      entry = { ...entry, stamp: snapshotStamp(load.rank, this.author), replaces: true };
    }
    const answers = this.take([entry], [], undefined);
    if (sourcesOf(this.definition).documents) return;
    // The source wrote to the store without knowing what beats it.
    for (const use of this.uses) use.show?.([entry, ...answers]);
  }

  #onChanges(changes: Change[]): void {
    const writes = changes.filter(({ origin }) => !this.#ignoredOrigins.includes(origin));
    for (const change of writes) {
      const held = [...this.uses].flatMap(({ holds, path }) =>
        holds?.(change) ? [this.pathOf(path)] : [],
      );
      const stamp = writeStamp(this.author);
      const entries = differencesOf(change).map(({ path, before, after }) => {
        const inTree = this.pathOf(path);
        // Two pages that each add an object under one key both keep what they put in it.
        const isNew = (before === ABSENT || before === undefined) && !hasCell(this.root, inTree);
        const entry = entryOf(inTree, stamp, after, !isNew);
        return { ...entry, list: historyOf(this.root, entry, before) };
      });
      const order = change.orders[0];
      const isOrderDue = order || (this.#mayBeOutOfOrder && entries.length);
      const all = isOrderDue ? [...entries, ...this.#orderEntries(stamp, order)] : entries;
      this.write(all.filter(({ path }) => !held.some((start) => startsWith(path, start))));
    }
  }

  #orderEntries(stamp: Stamp, change?: OrderChange): Entry[] {
    const { positions } = this;
    const order = change?.after ?? this.#watch.orderOf(this.#part);
    const appended =
      change && !this.#mayBeOutOfOrder && appendedPositions(change.before, order, positions);
    this.#mayBeOutOfOrder = false;
    const moved = appended || movedPositions(order, positions);
    return [...moved].map(([key, position]) => entryOf(['order', key], stamp, position));
  }

  #storeValueAt(path: Path): unknown {
    const value = findIn(this.#watch.snapshot(), path);
    if (!this.definition.keyOf || path.length) return value;
    const items = new Map(value as Map<unknown, unknown>);
    return { items, order: firstOrder(keysIn(this.#watch.orderOf(this.#part))) };
  }

  #announce(news: Entry[], source: unknown): Entry[] {
    if (news.length) for (const listener of this.listeners) listener(news, source);
    this.#removals += news.filter(({ value }) => value === ABSENT).length;
    if (this.#removals >= REMOVALS_PER_SNAPSHOT) {
      this.#removals = 0;
      this.compact();
    }
    return news;
  }

  /** Two lists that meet make a third, which goes into `merged`. */
  #join(entries: Entry[], merged?: Entry[]): Entry[] {
    if (this.definition.keyOf) onRollback(() => (this.#positions = undefined));
    return entries.filter((entry) => {
      this.#see(entry.stamp);
      const [isNew, list] = merged
        ? joinMerging(this.root, entry, this.author)
        : [join(this.root, entry)];
      if (list) merged!.push(...this.#join([list]));
      if (!isNew) return false;
      const { path, value } = entry;
      if (this.#isItem(path) && path[0] === 'order' && value !== ABSENT) {
        this.#positions?.set(path[1], valueAt(this.root, path) as number);
      } else if (path.length < 2) this.#positions = undefined;
      return true;
    });
  }

  #see(stamp: Stamp): void {
    observe(stamp);
    const author = authorOf(stamp);
    if (isWritten(stamp) && stamp > (this.#seen.get(author) ?? '')) this.#seen.set(author, stamp);
  }
}
