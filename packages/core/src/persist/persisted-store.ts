import { deepCopy } from '../data/deep-copy';
import { deepEqual } from '../data/deep-equal';
import { diff } from '../data/diff';
import { kindOf } from '../data/kind';
import { ABSENT, findIn, startsWith, within, type Path } from '../data/path';
import { shallowEqual } from '../data/shallow-equal';
import { Carrier } from '../replica/carrier';
import { entryOf, hashKey, moveEntry, type Entry } from '../replica/entries';
import { toMount } from '../replica/mounts';
import { addLoad, markSaved, Rank, rankOfValue, sourcesOf } from '../replica/sources';
import { allUntil, authorOf, hasSeen, isWritten, toSeen, type Seen } from '../replica/stamps';
import { nextTime, observe, startTimeOf, timeOf, type Stamp } from '../replica/stamps';
import { snapshotStamp, startStamp, writeStamp } from '../replica/stamps';
import { batch } from '../runtime/graph/flush';
import { onRollback, transaction } from '../runtime/graph/journal';
import { currentScope } from '../runtime/graph/per-scope';
import { inScope, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import type { Writable } from '../runtime/store/types';
import { differencesOf, type Change } from '../writes/changes';
import { toKeyedForm, type Part } from '../writes/parts';
import { mappingsOf } from '../writes/path-mappings';
import { keyedOrRefused } from '../writes/reconciled';
import { Detached, type Contents } from './detached';
import { EarlyUpdates } from './early-updates';
import { partsIn } from './join-records';
import { replacePart, savedPaths } from './pick';
import { Backup } from './storage-key';
import { fromStoredEntries, toStoredEntries, toStoredPart, toTreeForm } from './stored-entries';
import type { Stamps } from './stored-entries';
import { fromNothing, type Loaded, type Settings } from './translate';
import { Unsaved } from './unsaved';

/** What a base is made of. */
export interface Save {
  value: unknown;
  stamps: Stamps;
  /** The entries that no text had before, or that are younger than this. */
  recentEntries(milliseconds: number): Entry[];
  /** Call once it is stored. */
  finish(): void;
}

/** Two pages that each leave out what the other saves must not take turns for ever. */
const MAX_REPAIRS = 8;

/** The store's half of persistence: how a stored value enters its replica, and what is to be stored. */
export class PersistedStore {
  readonly unsaved = new Unsaved();
  /** This page's latest write to the saved part. */
  lastWrite: Stamp | undefined;
  #updates: EarlyUpdates | undefined;
  #contents: Contents;
  #lastPicked: unknown;
  #repairs = 0;
  /** Beside Yjs: the store's value when it was last saved. */
  #lastSaved: unknown;
  /** The stamp that the next save gives the value as a whole. */
  #base: Stamp;
  /** The writes that the key has. None before it has had a value. */
  #saved: Seen | undefined;
  /** Those that it had when it was found missing, with no word of a removal. */
  #savedBeforeGap: Seen | undefined;
  /** When this page first knew of the latest text. It is 0 once that is gone. */
  #savedAt = 0;
  readonly #startedAt = nextTime();
  readonly #scope = currentScope();
  readonly #carrier: Carrier;
  readonly #lists: Part[];

  constructor(
    private readonly store: Writable<unknown>,
    private readonly definition: GraphNode,
    private readonly settings: Settings,
    private readonly onDirty: () => void,
  ) {
    const carrier = (this.#carrier = new Carrier(store, {
      onNews: (entries) => this.#onNews(entries),
      onChanges: (changes) => this.#onChanges(changes),
      onRefused(error) {
        throw error;
      },
    }));
    this.#contents = carrier;
    this.#lists = carrier.parts.filter(({ node }) => node.keyOf);
    this.#base = startStamp(Rank.Loaded, carrier.author);
    this.#hasPickChanged();
    markSaved(definition, this.#savedPaths());
    const least = this.isSynced ? Rank.Loaded : Rank.Written;
    if (this.#picked(carrier.entries).some(({ stamp }) => stamp >= least)) this.unsaved.addBase();
  }

  /** Runs `job` in the scope that called `persist`. Timers and storages call back from anywhere. */
  run<T>(job: () => T): T {
    return inScope(this.#scope, untrack<T>, job);
  }

  get parts(): readonly Part[] {
    return this.#carrier.parts;
  }

  get isDirty(): boolean {
    return !this.unsaved.isEmpty;
  }

  get hasOnlyPeersWrites(): boolean {
    return this.unsaved.hasOnly((stamp) => !this.#isOwn(stamp));
  }

  /** Whether entries say all that has changed. A `pick` function may keep more, or less, after any write. */
  get takesRecords(): boolean {
    return !this.unsaved.needsBase && !this.settings.isCustom && !this.isBoundToYjs;
  }

  get isStopped(): boolean {
    return this.#contents !== this.#carrier;
  }

  /** Whether peers keep the store in step, through `sync` or Yjs. */
  get isSynced(): boolean {
    const { mounts } = this.#carrier;
    return (
      this.isBoundToYjs ||
      mounts.every(({ replica, path }) =>
        [...replica.uses].some((use) => use.show && use.syncName && startsWith(path, use.path)),
      )
    );
  }

  /** Whether part of the picked value came from a storage, under any key. */
  get isFromStorage(): boolean {
    return this.run(() => rankOfValue(this.definition, this.#savedPaths()) >= Rank.Loaded);
  }

  hasSeen(writes: Stamp[]): boolean {
    const { seen } = this.#contents;
    return writes.every((stamp) => hasSeen(seen, stamp));
  }

  /** The first read has to be waited for. */
  watchUpdates(): void {
    this.#updates = new EarlyUpdates(this.store, this.#carrier);
  }

  /** Makes the updates that have waited for the first value, after `load`. */
  finishUpdates(load?: () => void): void {
    const updates = this.#updates;
    if (!updates) return load?.();
    this.#enter(() => {
      this.#updates = undefined;
      updates.finish(load);
    });
  }

  /** The first value has come, or none will. */
  endWait(): void {
    this.finishUpdates();
    this.#carrier.endWait();
  }

  drain(): void {
    this.run(() => this.#carrier.binding.drain());
  }

  /** From now on a save writes the value as it is now, and nothing enters the store. */
  stop(willSave: boolean): void {
    this.run(() => {
      const wasStopped = this.isStopped;
      this.endWait();
      const { value, entries, seen, parts } = this.#carrier;
      this.#contents = new Detached(deepCopy(value), entries, seen, partsIn(value, parts));
      if (wasStopped) return;
      if (willSave) this.#markSaved(writeStamp(this.#carrier.author));
      this.#carrier.stop(this.settings.keys?.map((key) => [key]));
    });
  }

  /** `records` are those that the base takes in, if the storage has any. `isUrgent` keeps the stamps short. */
  prepareSave(records: Stamp[] | undefined, isUrgent?: boolean): Save {
    return this.#enter(() => {
      if (!this.isStopped)
        for (const { replica } of this.#carrier.mounts) replica.compact(Rank.Loaded, isUrgent);
      const contents = this.#contents;
      const { value, seen } = contents;
      const picked = this.settings.pick(value);
      const parts = partsIn(picked, this.parts).map((part) =>
        part.keys ? toStoredPart(part.at, part.keys, contents.positionsOf(part)) : part,
      );
      const data = toTreeForm(picked, parts);
      const entries = toStoredEntries(this.#picked(contents.entries), data);
      const keyless = parts.map(({ at, positions }) => ({ at, ...(positions && { positions }) }));
      const copy = this.isBoundToYjs ? this.#keyed(deepCopy(value)) : undefined;
      const [saved = [], finish] = [this.#saved, this.#whenSaved()];
      const isRecent = (stamp: Stamp, milliseconds: number): boolean =>
        !hasSeen(saved, stamp) || timeOf(stamp) > (Date.now() - milliseconds) * 1000;
      return {
        value,
        stamps: {
          base: this.#base,
          seen,
          entries,
          records: records ?? [],
          parts: records ? parts : keyless,
        },
        recentEntries: (milliseconds) =>
          fromStoredEntries(
            entries.filter(({ stamp }) => isWritten(stamp) && isRecent(stamp, milliseconds)),
            data,
          ),
        finish: () => {
          this.#lastSaved = copy;
          finish(seen);
        },
      };
    });
  }

  /** What to put in a change record, and what to call once that is stored. */
  prepareChanges(): { entries: Entry[]; finish(): void } {
    const { entries } = this.unsaved;
    const finish = this.#whenSaved();
    this.unsaved.clear();
    return {
      entries: this.settings.keys ? this.#toSavedPaths(entries, this.#contents.value) : entries,
      finish: () => finish(this.#savedWith(entries)),
    };
  }

  /** The writes that the key is not known to have, those of a save under way too. */
  unsavedEntries(): Entry[] {
    this.drain();
    const isSaved =
      !this.isDirty && (!this.lastWrite || hasSeen(this.#saved ?? [], this.lastWrite));
    if (isSaved) return [];
    if (this.settings.isCustom) return this.prepareSave([]).recentEntries(0);
    const isMissing = ({ stamp }: Entry): boolean =>
      isWritten(stamp) && !hasSeen(this.#saved ?? [], stamp);
    return this.run(() =>
      this.#toSavedPaths(
        this.#picked(this.#contents.entries).filter(isMissing),
        this.#contents.value,
      ),
    );
  }

  /** Takes in a value that is new to this page, and returns the backup that its text needs. */
  take(loaded: Loaded, isFirst: boolean, followsRemoval: boolean): Backup {
    let backup!: Backup;
    this.finishUpdates(() => (backup = this.#take(loaded, isFirst, followsRemoval)));
    return backup;
  }

  #take(loaded: Loaded, isFirst: boolean, followsRemoval: boolean): Backup {
    return this.#enter(() => {
      const { stamps, isBackup } = loaded;
      const { resets } = this.#carrier;
      const wasUnwritten = isFirst && !this.isDirty && !this.isSynced;
      const value = this.#withPart(loaded);
      // A Yjs document cannot take in a stored value without doubling what its provider brings.
      const isTaken = isFirst || !this.isBoundToYjs;
      if (isTaken) transaction(() => this.#join(loaded, value, followsRemoval));
      if (isFirst) this.#recordLoad(value);
      this.endWait();
      const seen = stamps?.seen ?? (isFirst ? [] : (this.#saved ?? []));
      this.#noteText(seen);
      this.unsaved.drop((stamp) => hasSeen(seen, stamp));
      if (isBackup || this.#lacksWrites()) this.unsaved.addBase();
      if (isTaken && !isFirst && stamps) this.#repair(value);

      const isExact = wasUnwritten && !this.settings.schema;
      const isLost = !isExact && this.#lostFrom(loaded, resets, isFirst);
      if (isLost) return Backup.Readable;
      // With no stamps, a list cannot be merged.
      const isCompared = !isFirst && !(isTaken && stamps);
      const overridden = isCompared
        ? diff(this.#keyed(value), this.#keyed(this.#contents.value))
        : [];
      const isNew = overridden.some(({ path, before }) =>
        isTaken
          ? /array|set/.test(kindOf(before))
          : !deepEqual(before, findIn(this.#lastSaved, path)),
      );
      return isNew ? Backup.Optional : Backup.None;
    });
  }

  /** Takes in another tab's writes, which the key has or, unless `areSaved`, has lost. Returns the news. */
  takeChanges(entries: Entry[], areSaved: boolean): Entry[] {
    if (this.isBoundToYjs) return [];
    return this.#enter(() => {
      const picked = this.#picked(entries);
      const own =
        this.settings.keys || this.settings.isCustom
          ? this.#toSavedPaths(picked, this.#contents.value)
          : picked;
      const news = transaction(() => this.#contents.take(own));
      const stamps = new Set(entries.map(({ stamp }) => stamp));
      if (areSaved) this.#noteText(this.#savedWith(entries));
      if (areSaved) this.unsaved.drop((stamp) => stamps.has(stamp));
      if (news.some(({ stamp }) => !areSaved || !stamps.has(stamp))) this.unsaved.addBase();
      return news;
    });
  }

  /** The saved part goes back to its defaults, except for unsaved writes, or those since it was `cleared`. */
  takeRemoval(cleared?: Stamp): void {
    this.#enter(() => {
      if (cleared) this.#saved = allUntil(cleared);
      this.unsaved.drop((stamp) => hasSeen(this.#saved ?? [], stamp));
      const defaults = this.#withPart(fromNothing(this.settings));
      this.#contents.take(
        this.#toSavedPaths([this.#replacement(this.#toTree(defaults))], defaults),
      );
      this.#savedBeforeGap = undefined;
      if (cleared && this.#lacksWrites()) this.unsaved.addBase();
    });
  }

  noteMissing(): void {
    this.#savedBeforeGap = this.#saved;
  }

  /** Word of a removal has come, after this page saved the value again in ignorance of it. */
  takeMissedRemoval(): void {
    if (!this.#savedBeforeGap) return;
    this.#saved = this.#savedBeforeGap;
    this.takeRemoval();
    if (this.#savedAt) this.unsaved.addBase();
  }

  /** The key has no value, so the next save begins anew. `base` is from before the key was read. */
  noteEmpty(base: Stamp = this.newBase()): void {
    this.#base = base;
    this.#savedAt = 0;
  }

  /** What has been written so far is not to be saved. */
  dropUnsaved(): void {
    this.endWait();
    this.unsaved.clear();
    this.#saved = this.#contents.seen;
    this.lastWrite = this.#savedBeforeGap = undefined;
  }

  newId(): Stamp {
    return writeStamp(this.#carrier.author);
  }

  newBase(): Stamp {
    return startStamp(Rank.Loaded, this.#carrier.author);
  }

  #join({ stamps, isBackup }: Loaded, value: unknown, followsRemoval: boolean): void {
    const { author } = this.#carrier;
    const tree = this.#toTree(value, stamps);
    const entries = stamps && !isBackup ? fromStoredEntries(stamps.entries, tree) : [];
    const hadValue = !!this.#saved;
    const isContinued =
      hadValue && !!stamps && !isBackup && !(followsRemoval && this.#wasCleared(stamps));
    if (!isContinued) {
      this.#base = (!isBackup && stamps?.base) || this.newBase();
      // A restored backup is a write of the whole value, made at some time before this page began.
      const stamp = isBackup ? writeStamp(author, this.#startedAt) : this.#base;
      entries.push(hadValue ? this.#replacement(tree) : entryOf([], stamp, tree, isBackup));
    }
    if (!hadValue) this.#outlastFuture(entries, stamps?.seen);
    this.#contents.take(this.#toSavedPaths(entries, value), stamps?.seen);
    if (!isContinued) return;
    if (stamps.base > this.#base || this.#wasCleared(stamps)) this.#base = stamps.base;
    // What its page had loaded from elsewhere has no entry, and counts where nothing better is known.
    const rest = diff(this.#keyed(this.#contents.value), this.#keyed(value));
    const stamp = this.newBase();
    this.#contents.take(
      rest.map(({ path, after }) => entryOf(this.#toTreePath(path), stamp, after)),
    );
  }

  /** A value that takes the place of all that the key has had. Writes that it never had stay. */
  #replacement(tree: unknown): Entry {
    const stamp = snapshotStamp(Rank.Loaded, this.#carrier.author);
    return { ...entryOf([], stamp, tree, true), covers: this.#saved ?? [] };
  }

  /** Then a text lacks this page's saves on purpose. A time in the future shows only a clock set back. */
  #wasCleared({ base }: Stamps): boolean {
    const since = startTimeOf(base);
    // Within one millisecond, two pages' clocks do not show which came first.
    return !this.#savedAt || (since > this.#savedAt + 1000 && since < nextTime());
  }

  /** After the clock went back, stored writes seem later than those that this page has just made. */
  #outlastFuture(stored: Entry[], seen: Seen = []): void {
    const now = (Date.now() + 1) * 1000;
    const future = stored.filter(({ stamp }) => isWritten(stamp) && timeOf(stamp) > now);
    for (const { stamp } of future) observe(stamp);
    for (const mount of future.length ? this.#carrier.mounts : []) {
      const paths = toMount(mount, future).map(({ path }) => path);
      const isOutdone = ({ stamp, path }: Entry): boolean =>
        timeOf(stamp) <= now &&
        !hasSeen(seen, stamp) &&
        paths.some((other) => within(path, other).length);
      mount.replica.replay(mount.replica.unsaved().filter(isOutdone));
    }
  }

  #recordLoad(value: unknown): void {
    const keyed = this.#keyed(value);
    for (const { holder, path, at } of mappingsOf(this.definition, this.#savedPaths(value))) {
      addLoad(holder, { rank: Rank.Loaded, path, value: findIn(keyed, at) });
    }
  }

  #noteText(seen: Seen): void {
    const [saved, savedAt] = [this.#saved, this.#savedAt];
    onRollback(() => ([this.#saved, this.#savedAt] = [saved, savedAt]));
    this.#saved = seen;
    this.#savedAt = nextTime();
  }

  /** The function to call once all that has been written so far is stored. */
  #whenSaved(): (seen: Seen) => void {
    const madeAt = this.newId();
    return (seen) => {
      this.#noteText(seen);
      if (!this.isStopped) this.#markSaved(madeAt);
    };
  }

  #savedWith(entries: Entry[]): Seen {
    return toSeen([...(this.#saved ?? []), ...entries.map(({ stamp }) => stamp)]);
  }

  #markSaved(stamp: Stamp): void {
    for (const { replica } of this.#carrier.mounts) replica.savedUntil = stamp;
  }

  /** Whether the key lacks a write that is not waiting to be saved. */
  #lacksWrites(): boolean {
    const waiting = new Set(this.unsaved.entries.map(({ stamp }) => stamp));
    return this.#picked(this.#contents.entries).some(
      ({ stamp }) => isWritten(stamp) && !waiting.has(stamp) && !hasSeen(this.#saved ?? [], stamp),
    );
  }

  /** A text may claim writes that it lacks, as when its page got them out of order. Its value shows it. */
  #repair(stored: unknown): void {
    if (this.isDirty || this.#repairs >= MAX_REPAIRS) return;
    const differences = diff(this.#keyed(stored), this.#keyed(this.#contents.value));
    if (!differences.length) return;
    this.#repairs++;
    this.unsaved.addBase();
  }

  /**
   * Whether the text has something, other than a default, that the next save would lose: what a schema
   * drops, and at first also what an early write replaces.
   */
  #lostFrom({ data, part }: Loaded, resets: Path[], isFirst: boolean): boolean {
    const { pick, defaults } = this.settings;
    const [stored, taken, initial] = [data, part, defaults].map((value) => this.#keyed(value));
    return diff(stored, this.#keyed(pick(this.#contents.value))).some(
      ({ path, before }) =>
        before !== ABSENT &&
        !deepEqual(before, findIn(initial, path)) &&
        !resets.some((reset) => startsWith(path, reset)) &&
        (isFirst || !deepEqual(before, findIn(taken, path))),
    );
  }

  #onNews(entries: Entry[]): void {
    const due = this.#picked(entries).filter(({ stamp }) => stamp >= Rank.Loaded);
    if (!due.length || !this.#hasPickChanged()) return;
    const { lastWrite } = this;
    onRollback(() => (this.lastWrite = lastWrite));
    this.lastWrite =
      due.findLast(({ stamp }) => isWritten(stamp) && this.#isOwn(stamp))?.stamp ?? lastWrite;
    this.#repairs = 0;
    this.unsaved.add(due);
    this.onDirty();
  }

  #isOwn(stamp: Stamp): boolean {
    return this.#carrier.mounts.some(({ replica }) => replica.author === authorOf(stamp));
  }

  /** A change of key order alone, or one inside an instance, makes no entry. */
  #onChanges(changes: Change[]): void {
    const writes = changes.filter(({ origin }) => origin !== 'server' && origin !== 'storage');
    if (writes.length) this.#updates?.onChanges(writes);
    const hasNoPath = (change: Change): boolean =>
      !change.orders.length && !differencesOf(change).length;
    if (!writes.some(this.settings.isCustom ? ({ inPlace }) => inPlace : hasNoPath)) return;
    this.unsaved.addBase();
    this.onDirty();
  }

  #hasPickChanged(): boolean {
    const { settings } = this;
    if (!settings.isCustom) return true;
    const earlier = this.#lastPicked;
    try {
      this.#lastPicked = settings.pick(this.#carrier.value);
      return !shallowEqual(earlier, this.#lastPicked);
    } catch {
      // The save meets the same error, and reports it.
      return true;
    }
  }

  /** Runs `job` in a batch, so that what subscribers write in answer is not taken for stored data. */
  #enter<T>(job: () => T): T {
    return this.run(() => batch(() => (this.#carrier.binding.drain(), job())));
  }

  get isBoundToYjs(): boolean {
    const nodes = [
      this.definition,
      ...this.#carrier.mounts.map(({ replica }) => replica.definition),
    ];
    return this.run(() => nodes.some((node) => sourcesOf(node).documents));
  }

  #picked(entries: Entry[]): Entry[] {
    const { keys } = this.settings;
    if (!keys) return entries;
    const hashes = keys.map(hashKey);
    return entries.filter(({ path }) =>
      path.length ? hashes.includes(hashKey(path[0])) : keys.length,
    );
  }

  /** The paths that storage supplies when `next` replaces the store's value. */
  #savedPaths(next: unknown = this.#contents.value): Path[] {
    return savedPaths(this.settings, this.#contents.value, next);
  }

  /** An entry for a whole value must not speak for what `pick` leaves out. */
  #toSavedPaths(entries: Entry[], next: unknown): Entry[] {
    const paths = this.#savedPaths(next);
    return entries.flatMap((entry) => {
      const inside = paths.filter(
        (path) => path.length > entry.path.length && startsWith(path, entry.path),
      );
      return inside.length ? inside.flatMap((path) => moveEntry(entry, path)) : [entry];
    });
  }

  /** The store's value, with the loaded part in the place of the picked one. */
  #withPart({ part, whole }: Pick<Loaded, 'part' | 'whole'>): unknown {
    const { value } = this.#contents;
    return replacePart(value, this.settings.pick(value), part, whole);
  }

  #toTree(value: unknown, stamps?: Stamps): unknown {
    for (const { node, at } of this.#lists) keyedOrRefused(node, findIn(value, at));
    return toTreeForm(value, partsIn(value, this.parts, stamps?.parts));
  }

  #toTreePath(path: Path): Path {
    const list = this.#lists.find(({ at }) => startsWith(path, at));
    return list ? [...list.at, 'items', ...path.slice(list.at.length)] : path;
  }

  #keyed(value: unknown): unknown {
    return toKeyedForm(value, this.#lists);
  }
}
