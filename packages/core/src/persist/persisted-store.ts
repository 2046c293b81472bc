import { deepCopy } from '../data/deep-copy';
import { startsWith } from '../data/path';
import { shallowEqual } from '../data/shallow-equal';
import { Carrier } from '../replica/carrier';
import type { Entry } from '../replica/entries';
import { markSaved, Rank, rankOfValue, sourcesOf } from '../replica/sources';
import { authorOf, hasSeen, isWritten, nextTime, writeStamp, type Stamp } from '../replica/stamps';
import { batch } from '../runtime/graph/flush';
import { onRollback } from '../runtime/graph/journal';
import { currentScope } from '../runtime/graph/per-scope';
import { inScope, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import type { Writable } from '../runtime/store/types';
import { differencesOf, type Change } from '../writes/changes';
import type { Part } from '../writes/parts';
import { Detached, type Contents } from './detached';
import { EarlyUpdates } from './early-updates';
import { partsIn } from './join-records';
import { KeyMemory } from './key-memory';
import { SavedPart } from './saved-part';
import type { Settings } from './translate';
import { Unsaved } from './unsaved';

/** A store that one `persist` call watches, with what its key has of it and what it lacks. */
export class PersistedStore {
  readonly carrier: Carrier;
  readonly part: SavedPart;
  readonly memory: KeyMemory;
  readonly unsaved = new Unsaved();
  readonly startedAt = nextTime();
  /** The carrier, until `stop()`. */
  contents: Contents;
  /** This page's latest write to the saved part. */
  lastWrite: Stamp | undefined;
  /** How often it has saved, with no write since, because a text differed from its value. */
  repairs = 0;
  #updates: EarlyUpdates | undefined;
  #lastPicked: unknown;
  readonly #scope = currentScope();

  constructor(
    private readonly store: Writable<unknown>,
    readonly definition: GraphNode,
    readonly settings: Settings,
    private readonly onDirty: () => void,
  ) {
    const carrier = (this.carrier = new Carrier(store, {
      onNews: (entries) => this.#onNews(entries),
      onChanges: (changes) => this.#onChanges(changes),
      onRefused(error) {
        throw error;
      },
    }));
    this.contents = carrier;
    this.part = new SavedPart(settings, carrier.parts, () => this.contents.value);
    this.memory = new KeyMemory(carrier.author);
    this.#hasPickChanged();
    markSaved(definition, this.part.paths());
    const least = this.isSynced ? Rank.Loaded : Rank.Written;
    if (this.part.entriesIn(carrier.entries).some(({ stamp }) => stamp >= least))
      this.unsaved.addBase();
  }

  /** Runs `job` in the scope that called `persist`. Timers and storages call back from anywhere. */
  run<T>(job: () => T): T {
    return inScope(this.#scope, untrack<T>, job);
  }

  get parts(): readonly Part[] {
    return this.carrier.parts;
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
    return this.contents !== this.carrier;
  }

  /** Whether peers keep the store in step, through `sync` or Yjs. */
  get isSynced(): boolean {
    const { mounts } = this.carrier;
    return (
      this.isBoundToYjs ||
      mounts.every(({ replica, path }) =>
        [...replica.uses].some((use) => use.show && use.syncName && startsWith(path, use.path)),
      )
    );
  }

  /** Whether part of the picked value came from a storage, under any key. */
  get isFromStorage(): boolean {
    return this.run(() => rankOfValue(this.definition, this.part.paths()) >= Rank.Loaded);
  }

  hasSeen(writes: Stamp[]): boolean {
    const { seen } = this.contents;
    return writes.every((stamp) => hasSeen(seen, stamp));
  }

  /** The first read has to be waited for. */
  watchUpdates(): void {
    this.#updates = new EarlyUpdates(this.store, this.carrier);
  }

  /** Makes the updates that have waited for the first value, after `load`. True if a write among them replaced loaded data. */
  finishUpdates(load?: () => void): boolean | void {
    const updates = this.#updates;
    if (!updates) return load?.();
    return this.enter(() => {
      this.#updates = undefined;
      return updates.finish(load);
    });
  }

  /** The first value has come, or none will. */
  endWait(): void {
    this.finishUpdates();
    this.carrier.endWait();
  }

  drain(): void {
    this.run(() => this.carrier.binding.drain());
  }

  /** From now on a save writes the value as it is now, and nothing enters the store. */
  stop(willSave: boolean): void {
    this.run(() => {
      const wasStopped = this.isStopped;
      this.endWait();
      const { value, entries, seen, parts } = this.carrier;
      this.contents = new Detached(deepCopy(value), entries, seen, partsIn(value, parts));
      if (wasStopped) return;
      if (willSave) this.noteSavedUntil(writeStamp(this.carrier.author));
      this.carrier.stop(this.settings.keys?.map((key) => [key]));
    });
  }

  /** What has been written so far is not to be saved, nor made again over another tab's next value. */
  dropUnsaved(): void {
    this.endWait();
    this.unsaved.clear();
    if (!this.isStopped) this.noteSavedUntil(this.newId());
    this.memory.seen = this.contents.seen;
    this.lastWrite = this.memory.seenBeforeGap = undefined;
  }

  newId(): Stamp {
    return writeStamp(this.carrier.author);
  }

  noteSavedUntil(stamp: Stamp): void {
    for (const { replica } of this.carrier.mounts) replica.savedUntil = stamp;
  }

  #onNews(entries: Entry[]): void {
    const due = this.part.entriesIn(entries).filter(({ stamp }) => stamp >= Rank.Loaded);
    if (!due.length || !this.#hasPickChanged()) return;
    const { lastWrite } = this;
    onRollback(() => (this.lastWrite = lastWrite));
    this.lastWrite =
      due.findLast(({ stamp }) => isWritten(stamp) && this.#isOwn(stamp))?.stamp ?? lastWrite;
    this.repairs = 0;
    this.unsaved.add(due);
    this.onDirty();
  }

  #isOwn(stamp: Stamp): boolean {
    return this.carrier.mounts.some(({ replica }) => replica.author === authorOf(stamp));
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
      this.#lastPicked = settings.pick(this.carrier.value);
      return !shallowEqual(earlier, this.#lastPicked);
    } catch {
      // The save meets the same error, and reports it.
      return true;
    }
  }

  /** Runs `job` in a batch, so that what subscribers write in answer is not taken for stored data. */
  enter<T>(job: () => T): T {
    return this.run(() => batch(() => (this.carrier.binding.drain(), job())));
  }

  get isBoundToYjs(): boolean {
    const nodes = [
      this.definition,
      ...this.carrier.mounts.map(({ replica }) => replica.definition),
    ];
    return this.run(() => nodes.some((node) => sourcesOf(node).documents));
  }
}
