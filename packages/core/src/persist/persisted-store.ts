import { deepCopy } from '../data/deep-copy';
import { deepEqual } from '../data/deep-equal';
import { diff, type Difference } from '../data/diff';
import { kindOf } from '../data/kind';
import { ABSENT, findIn, startsWith, within, type Path } from '../data/path';
import { shallowEqual } from '../data/shallow-equal';
import { Carrier } from '../replica/carrier';
import { entryOf, hashKey, moveEntry, type Entry } from '../replica/entries';
import { toMount } from '../replica/mounts';
import { addLoad, markSaved, Rank, rankOfValue, sourcesOf } from '../replica/sources';
import {
  hasSeen,
  isWritten,
  nextTime,
  observe,
  timeOf,
  type Seen,
  type Stamp,
} from '../replica/stamps';
import { snapshotStamp, startStamp, startTimeOf, writeStamp } from '../replica/stamps';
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
import { replacePart, savedPaths } from './pick';
import { Backup } from './storage-key';
import {
  fromStoredEntries,
  storedOrder,
  toStoredEntries,
  toTreeForm,
  type Stamps,
} from './stored-entries';
import { fromNothing, type Loaded, type Settings } from './translate';

/** Two pages that each leave out what the other saves must not take turns for ever. */
const MAX_REPAIRS = 8;

/** The store's half of persistence: how a stored value enters its replica, and what is to be stored. */
export class PersistedStore {
  /** The store has something that the key lacks. */
  isDirty = false;
  #contents: Contents;
  #lastPicked: unknown;
  #stamps: Stamps | undefined;
  #repairs = 0;
  /** Beside Yjs: the store's value when it was last saved. */
  #lastSaved: unknown;
  /** The stamp that the next save gives the value as a whole. */
  #base: Stamp;
  /** The writes that the key has had, the latest text's first. None before it has had a value. */
  #saved: [latest?: Seen, earlier?: Seen] = [];
  /** When this page first knew of the latest text. It is 0 once that is gone. */
  #savedAt = 0;
  readonly #startedAt = nextTime();
  readonly #scope = currentScope();
  readonly #carrier: Carrier;
  readonly #lists: Part[];

  constructor(
    store: Writable<unknown>,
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
    this.isDirty = this.#picked(carrier.entries).some(({ stamp }) => stamp >= least);
  }

  /** Runs `job` in the scope that called `persist`. Timers and storages call back from anywhere. */
  run<T>(job: () => T): T {
    return inScope(this.#scope, untrack<T>, job);
  }

  get isStopped(): boolean {
    return this.#contents !== this.#carrier;
  }

  /** Whether peers keep the store in step, through `sync` or Yjs. */
  get isSynced(): boolean {
    const { mounts } = this.#carrier;
    return (
      this.#isBoundToYjs ||
      mounts.every(({ replica, path }) =>
        [...replica.uses].some((use) => use.show && use.syncName && startsWith(path, use.path)),
      )
    );
  }

  /** Whether part of the picked value came from a storage, under any key. */
  get isFromStorage(): boolean {
    return this.run(() => rankOfValue(this.definition, this.#savedPaths()) >= Rank.Loaded);
  }

  drain(): void {
    this.run(() => this.#carrier.binding.drain());
  }

  /** From now on a save writes the value as it is now, and nothing enters the store. */
  stop(willSave: boolean): void {
    this.run(() => {
      const wasStopped = this.isStopped;
      this.#contents = new Detached(this.#carrier, this.#carrier.parts);
      if (wasStopped) return;
      if (willSave) this.#markSaved(writeStamp(this.#carrier.author));
      this.#carrier.stop(this.settings.keys?.map((key) => [key]));
    });
  }

  /** What to store, and what to call once it is stored. `isUrgent` keeps the stamps short. */
  prepareSave(isUrgent?: boolean): { value: unknown; stamps: Stamps; finish(): void } {
    return this.#enter(() => {
      const { mounts, author } = this.#carrier;
      if (!this.isStopped) for (const { replica } of mounts) replica.compact(Rank.Loaded, isUrgent);
      const contents = this.#contents;
      const { value, entries, seen } = contents;
      const positions: Stamps['positions'] = [];
      const data = toTreeForm(this.settings.pick(value), this.#lists, (keys, index) => {
        const order = contents.positionsOf(this.#lists[index]!);
        positions[index] = keys.map((key) => order.get(key));
        return order;
      });
      const stamps = {
        base: this.#base,
        seen,
        entries: toStoredEntries(this.#picked(entries), data),
        positions,
      };
      const madeAt = writeStamp(author);
      const copy = this.#isBoundToYjs ? this.#keyed(deepCopy(value)) : undefined;
      const finish = (): void => {
        this.#lastSaved = copy;
        this.#stamps = stamps;
        this.#noteText(seen);
        if (!this.isStopped) this.#markSaved(madeAt);
      };
      return { value, stamps, finish };
    });
  }

  /** Takes in a text that is new to this page, and returns the backup that it needs. */
  take(loaded: Loaded, isFirst: boolean): Backup {
    return this.#enter(() => {
      const { stamps, isBackup } = loaded;
      const { resets } = this.#carrier;
      const [saved, seenBefore] = [this.#saved, this.#contents.seen];
      const value = this.#withPart(loaded);
      // A Yjs document cannot take in a stored value without doubling what its provider brings.
      const isTaken = isFirst || !this.#isBoundToYjs;
      if (isTaken) transaction(() => this.#join(loaded, value));
      if (isFirst) this.#recordLoad(value);
      this.#noteText(stamps?.seen ?? (isFirst ? [] : (saved[0] ?? [])));
      this.isDirty ||= !!isBackup || this.#lacksWrites(stamps);

      const lost = this.#lostFrom(loaded, resets, isFirst);
      if (lost) return Backup.Readable;
      const kept = isFirst ? [] : diff(this.#keyed(value), this.#keyed(this.#contents.value));
      const lastSaved = this.#lastSaved;
      const isNew = ({ path, before }: Difference): boolean =>
        !deepEqual(before, findIn(lastSaved, path));
      if (!kept.some(isNew)) return Backup.None;
      // An earlier save that landed late, or a copy that somebody put back and may have nowhere else.
      const isOld = !!stamps && stamps.seen.every((stamp) => hasSeen(saved[1] ?? [], stamp));
      const isUnseen = (path: Path): boolean =>
        !stamps ||
        stamps.entries.some(
          ([stamp, , at]) => within(path, at).length && !hasSeen(seenBefore, stamp),
        );
      const losesList = ({ path, before }: Difference): boolean =>
        /array|set/.test(kindOf(before)) && isUnseen(this.#toTreePath(path));
      return !isTaken || isOld || kept.some(losesList) ? Backup.Conflict : Backup.None;
    });
  }

  /** Two tabs saved at once, and this is the text that was replaced. Its tab may be gone by now. */
  takeReplaced(loaded: Loaded): void {
    const { stamps, isBackup } = loaded;
    if (!stamps || isBackup || this.#isBoundToYjs) return;
    this.#enter(() => {
      const tree = this.#toTree(this.#withPart(loaded), stamps);
      transaction(() => this.#contents.take(fromStoredEntries(stamps.entries, tree), stamps.seen));
      this.isDirty ||= this.#lacksWrites();
    });
  }

  /** The key was removed: the saved part goes back to its defaults, except for unsaved writes. */
  takeRemoval(): void {
    this.#enter(() => {
      const defaults = this.#withPart(fromNothing(this.settings));
      this.#contents.take(
        this.#toSavedPaths([this.#replacement(this.#toTree(defaults))], defaults),
      );
    });
  }

  /** The key has no value, so the next save begins anew. `base` is from before the key was read. */
  noteEmpty(base: Stamp = this.newBase()): void {
    this.#base = base;
    this.#savedAt = 0;
    this.#carrier.endWait();
  }

  /** What has been written so far is not to be saved. */
  dropUnsaved(): void {
    this.isDirty = false;
    this.#saved = [this.#contents.seen];
  }

  newBase(): Stamp {
    return startStamp(Rank.Loaded, this.#carrier.author);
  }

  #join({ stamps, isBackup }: Loaded, value: unknown): void {
    const { author } = this.#carrier;
    const tree = this.#toTree(value, stamps);
    const entries = stamps && !isBackup ? fromStoredEntries(stamps.entries, tree) : [];
    const hadValue = !!this.#saved[0];
    const isContinued = hadValue && !!stamps && !isBackup && !this.#wasCleared(stamps);
    if (!isContinued) {
      this.#base = (!isBackup && stamps?.base) || this.newBase();
      // A restored backup is a write of the whole value, made at some time before this page began.
      const stamp = isBackup ? writeStamp(author, this.#startedAt) : this.#base;
      entries.push(hadValue ? this.#replacement(tree) : entryOf([], stamp, tree, isBackup));
    }
    if (!hadValue) this.#outlastFuture(entries);
    this.#contents.take(this.#toSavedPaths(entries, value), stamps?.seen);
    if (!isContinued) return;
    if (stamps.base > this.#base) this.#base = stamps.base;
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
    return { ...entryOf([], stamp, tree, true), covers: this.#saved[0] ?? [] };
  }

  /** Then a text lacks this page's saves on purpose. A time in the future shows only a clock set back. */
  #wasCleared({ base }: Stamps): boolean {
    const since = startTimeOf(base);
    return !this.#savedAt || (since > this.#savedAt && since < nextTime());
  }

  /** After the clock went back, stored writes seem later than those that this page has just made. */
  #outlastFuture(stored: Entry[]): void {
    const now = (Date.now() + 1) * 1000;
    const future = stored.filter(({ stamp }) => isWritten(stamp) && timeOf(stamp) > now);
    for (const { stamp } of future) observe(stamp);
    for (const mount of future.length ? this.#carrier.mounts : []) {
      const paths = toMount(mount, future).map(({ path }) => path);
      const { replica } = mount;
      replica.replay(
        replica.unsaved().filter((own) => paths.some((path) => within(own.path, path).length)),
      );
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
    this.#saved = [seen, saved[0]!];
    this.#savedAt = nextTime();
  }

  #markSaved(stamp: Stamp): void {
    for (const { replica } of this.#carrier.mounts) replica.savedUntil = stamp;
  }

  #lacksWrites(stamps: Stamps | undefined = this.#stamps): boolean {
    this.#stamps = stamps;
    const [seen = []] = this.#saved;
    const isMissing = ({ stamp }: Entry): boolean => isWritten(stamp) && !hasSeen(seen, stamp);
    const entries = this.#picked(this.#contents.entries);
    if (entries.some(isMissing)) return true;
    // A page that got an author's writes out of order claims to have seen the earlier ones too.
    if (!stamps || this.#repairs >= MAX_REPAIRS) return false;
    const stored = new Set(stamps.entries.map(([stamp]) => stamp));
    const covered = stamps.entries.flatMap(([, , , covers]) => covers ?? []);
    const data = this.#toTree(this.settings.pick(this.#contents.value));
    const isSkipped = ([stamp]: Stamps['entries'][number]): boolean =>
      isWritten(stamp) && !stored.has(stamp) && !hasSeen(covered, stamp);
    return toStoredEntries(entries, data).some(isSkipped) && ++this.#repairs > 0;
  }

  /**
   * Whether the text has something, other than a default, that the next save would lose: what a schema
   * or `pick` drops, and at first also what an early write replaces.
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
    const isDue = this.#picked(entries).some(({ stamp }) => stamp >= Rank.Loaded);
    if (isDue && this.#hasPickChanged()) this.#markDirty();
  }

  /** A change of key order alone, or one inside an instance, makes no entry. */
  #onChanges(changes: Change[]): void {
    const writes = changes.filter(({ origin }) => origin !== 'server' && origin !== 'storage');
    const hasNoPath = (change: Change): boolean =>
      !change.orders.length && !differencesOf(change).length;
    if (this.settings.isCustom ? writes.some(({ inPlace }) => inPlace) : writes.some(hasNoPath))
      this.#markDirty();
  }

  #markDirty(): void {
    this.#repairs = 0;
    const { isDirty } = this;
    onRollback(() => (this.isDirty = isDirty));
    this.isDirty = true;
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

  get #isBoundToYjs(): boolean {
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
    return toTreeForm(value, this.#lists, (keys, index) =>
      storedOrder(keys, stamps?.positions[index]),
    );
  }

  #toTreePath(path: Path): Path {
    const list = this.#lists.find(({ at }) => startsWith(path, at));
    return list ? [...list.at, 'items', ...path.slice(list.at.length)] : path;
  }

  #keyed(value: unknown): unknown {
    return toKeyedForm(value, this.#lists);
  }
}
