import { kindOf } from '../data/kind';
import { deepCopy } from '../data/deep-copy';
import { deepEqual } from '../data/deep-equal';
import { diff, type Difference } from '../data/diff';
import { keysIn } from '../data/key-order';
import { overlay } from '../data/overlay';
import { ABSENT, findIn, type Path } from '../data/path';
import { shallowEqual } from '../data/shallow-equal';
import { applyExternal, mergeExternal, writtenPaths } from '../replica/apply';
import { Binding } from '../writes/binding';
import { watchEarlyResets, type EarlyResets } from '../replica/early-resets';
import { outrankedAt, provenanceOf } from '../replica/provenance';
import { keyedOrRefused } from '../writes/reconciled';
import { LOADED, ORDER, provideWriteTimes, writeTimeAt } from '../replica/write-times';
import { batch } from '../runtime/graph/flush';
import { currentScope } from '../runtime/graph/per-scope';
import { inScope, resolve, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import type { Writable } from '../runtime/store/types';
import { rootsOf } from '../runtime/store/views';
import { differencesOf, type Change, type OrderChange } from '../writes/changes';
import { fromKeyedForm, toKeyedForm } from '../writes/parts';
import { mappingsOf } from '../writes/path-mappings';
import { handOver, release, takeOver } from './handover';
import { KnownWrites } from './known-writes';
import { merge, type Merge } from './merge';
import { replacePart, savedPaths } from './pick';
import type { PersistState } from './state';
import { Backup } from './storage-key';
import { fromNothing, type Loaded, type Settings } from './translate';
import type { WriteLog } from './write-log';

/** The store's half of persistence: which writes the storage lacks, and how a stored value enters. */
export class PersistedStore {
  readonly writes: KnownWrites;
  readonly earlyResets: EarlyResets;
  /** The merge that the binding is writing, in the keyed form. */
  #merged: unknown;
  #lastPicked: unknown;
  readonly #scope = currentScope();
  readonly #binding: Binding;
  readonly #removeTimes: () => void;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly own: GraphNode,
    private readonly settings: Settings,
    private readonly state: PersistState,
    private readonly onDirty: () => void,
  ) {
    this.writes = new KnownWrites((path) => this.run(() => writeTimeAt(own, 'peer', path)));
    takeOver(own, !this.isSynced && deepEqual(this.value, settings.defaults));
    this.#binding = new Binding(store, {
      onChanges: (changes) => this.#onChanges(changes),
      valueAt: (path) => findIn(this.#merged, path),
      sortKeys: ({ at }) => [...(findIn(this.#merged, at) as Map<unknown, unknown>).keys()],
      origin: () => 'storage',
      onRefused(error) {
        throw error;
      },
    });
    this.#binding.start();
    this.#hasPickChanged();
    const written = writtenPaths(store);
    for (const path of written) this.writes.add(path);
    this.state.isDirty = written.length > 0 || this.#hasHadPeer;
    // Until the first merge, what enters the store is a starting value and no write.
    this.#removeTimes = provideWriteTimes(own, 'storage', (path) =>
      this.#merged === undefined ? undefined : this.writes.saved.timeAt(path),
    );
    this.earlyResets = watchEarlyResets(own);
  }

  /** Runs `job` in the scope that called `persist`. Timers and storages call back from anywhere. */
  run<T>(job: () => T): T {
    return inScope(this.#scope, untrack<T>, job);
  }

  get value(): unknown {
    const { stopped } = this.state;
    return stopped ? stopped.value : this.run(this.store.get);
  }

  /** A synced parent or part keeps this store in step as well. */
  get isSynced(): boolean {
    return this.run(() => [this.own, ...rootsOf(this.own)].some((own) => resolve(own).syncs));
  }

  /** Whether part of the picked value came from a peer or from storage, under any key. */
  get isFromStorage(): boolean {
    return this.run(() =>
      mappingsOf(this.own, this.#savedPaths(this.value)).some(
        (mapping) => outrankedAt(mapping, 'server').length,
      ),
    );
  }

  drain(): void {
    this.run(() => this.#binding.drain());
  }

  /** From now on a save writes the value as it is now, and nothing enters the store. */
  stop(): void {
    this.state.stopped = { value: deepCopy(this.run(this.store.get)) };
    this.#binding.stop();
    this.#removeTimes();
    this.earlyResets.stop();
    this.run(() => release(this.own));
  }

  /** Records the page's writes as saved, so that a later `persist` does not lay them over its data. */
  handOver(): void {
    this.#enter(() => {
      if (this.isSynced || !writtenPaths(this.store).length) return;
      try {
        handOver(this.own, this.#savedPaths(this.store.get()));
      } catch {
        // `pick` threw. The last save meets the same error, and reports it.
      }
    });
  }

  dropUnsaved(): void {
    this.state.isDirty = false;
    this.writes.dropUnsaved();
  }

  /** Takes in the first stored value, by the start-up ranking. `now` is the time before it was read. */
  load(loaded: Loaded, now: number): Backup {
    return this.#enter(() => {
      const { writes } = this;
      const hasPeerTimes = this.#hasPeerTimes;
      const resets = this.earlyResets.paths;
      const afterResets = (value: unknown): unknown =>
        resets.length
          ? this.#unkeyed(overlay(this.#keyed(value), this.#keyed(this.value), resets))
          : value;
      for (const path of resets) writes.add(path);
      this.state.isDirty ||= resets.length > 0;
      if (hasPeerTimes && this.#hasHadPeer) return this.merge(loaded);
      const value = afterResets(this.#withPart(loaded));
      mergeExternal(this.store, 'storage', value, this.#savedPaths(value));
      writes.load(loaded.log, now);
      // Peers that have heard of this page's writes may have replaced them already.
      this.state.needsMerge ||= hasPeerTimes && this.state.isDirty && !!loaded.log;
      return this.#losesData(afterResets(loaded.data), this.value) ? Backup.Readable : Backup.None;
    });
  }

  /** Merges a later value of the key, and returns the backup that its text needs. */
  merge(loaded: Loaded): Backup {
    return this.#enter(() => {
      const { writes, isSynced } = this;
      const stored = this.#storedValue(loaded);
      const merged = this.#mergeWith(stored, writes.beats(loaded.log, isSynced));
      // A Yjs document cannot take in a stored value without doubling what its provider brings.
      if (isSynced && !this.#hasPeerTimes)
        return merged.taken.length ? Backup.Conflict : Backup.None;

      let hasConflict = merged.kept.some((lost) => this.#needsBackup(lost, loaded.log));
      const isOld = !!loaded.log && loaded.log.latest <= writes.settledAt;
      this.#apply(merged);
      const lacksSavedWrites = writes.adopt(loaded.log);
      // A save that landed late, or a copy that somebody put back and may have nowhere else.
      hasConflict ||= isOld && lacksSavedWrites && merged.kept.length > 0;
      this.state.isDirty ||= lacksSavedWrites || merged.kept.length > 0;
      const isLossy =
        this.#losesData(loaded.data, stored) ||
        this.#losesData(this.settings.pick(this.#unkeyed(merged.value)), this.value);
      return isLossy ? Backup.Readable : hasConflict ? Backup.Conflict : Backup.None;
    });
  }

  /** From a text that another has replaced, takes only the writes that this page has not read. */
  mergeReplaced(loaded: Loaded, log: WriteLog): void {
    this.#enter(() => {
      if (this.isSynced && !this.#hasPeerTimes) return;
      const { saved } = this.writes;
      const beats = this.writes.beats(log, this.isSynced);
      const merged = this.#mergeWith(
        this.#storedValue(loaded),
        (path) => beats(path) || log.timeAt(path) <= Math.max(saved.timeAt(path), saved.floor),
      );
      this.#apply(merged);
      log.times.forEach((time, id) => saved.add(id, time));
      this.state.isDirty ||= merged.taken.length > 0;
    });
  }

  /** The key was removed: the saved part goes back to its defaults, except for unsaved writes. */
  takeRemoval(): void {
    this.#enter(() => {
      const defaults = this.#withPart(fromNothing(this.settings));
      const merged = this.#mergeWith(defaults, this.writes.beats());
      this.#apply(merged);
      this.state.isDirty ||= merged.kept.length > 0;
    });
  }

  #mergeWith(stored: unknown, keepsOwn: (path: Path) => boolean): Merge {
    const { parts } = this.#binding;
    for (const { node, at } of parts) keyedOrRefused(node, findIn(stored, at));
    return merge(this.#keyed(stored), this.#keyed(this.value), parts, keepsOwn);
  }

  #apply({ value, taken }: Merge): void {
    const { stopped } = this.state;
    if (stopped) return void (stopped.value = this.#unkeyed(value));
    this.#merged = value;
    this.#binding.pull(taken, true);
    // This changes nothing. It puts storage on record as the value's source.
    applyExternal(this.store, 'storage', this.value, this.#savedPaths(this.value));
  }

  /**
   * A stored value that lost a merge is backed up if it is a whole list, which may hold unrelated
   * items, or if no time says that it was the earlier one.
   */
  #needsBackup({ path, before }: Difference, log: WriteLog | undefined): boolean {
    if (before === ABSENT) return false;
    if (/array|set/.test(kindOf(before)) && this.writes.isUnseen(log, path)) return true;
    return this.isSynced && (!log || writeTimeAt(this.own, 'peer', path) === LOADED);
  }

  /**
   * As `withPart`, less what the schema made of values that the store has just as they were saved.
   * Or a synced tab would send back, trimmed, the text that the user is still typing in another.
   */
  #storedValue(loaded: Loaded): unknown {
    const value = this.#withPart(loaded);
    if (!this.settings.schema) return value;
    const [checked, saved, own] = [value, loaded.data, this.value].map((each) => this.#keyed(each));
    const paths = diff(checked, own)
      .filter(({ path, after }) => after !== ABSENT && deepEqual(after, findIn(saved, path)))
      .map(({ path }) => path);
    return paths.length ? this.#unkeyed(overlay(checked, own, paths)) : value;
  }

  #onChanges(changes: Change[]): void {
    const { keys } = this.settings;
    if (!this.#hasPickChanged() && !changes.some(({ inPlace }) => inPlace)) return;
    const isPicked = (path: Path): boolean =>
      !keys || (path.length ? keys.includes(path[0] as string) : keys.length > 0);
    let isDue = false;
    for (const change of changes) {
      if (change.origin === 'server' || change.origin === 'storage') continue;
      const moves = change.orders.filter(hasMoves).map(({ at }) => [...at, ORDER]);
      const paths = [...differencesOf(change).map(({ path }) => path), ...moves];
      const picked = paths.filter(isPicked);
      for (const path of picked) {
        if (!this.writes.add(path, change.origin === 'peer')) this.state.needsMerge = true;
      }
      // A change of key order alone, or one inside an instance, has no path.
      isDue ||= picked.length > 0 || (!paths.length && change.records.length > 0);
    }
    if (!isDue) return;
    this.state.isDirty = true;
    this.onDirty();
  }

  #hasPickChanged(): boolean {
    const { settings } = this;
    if (!settings.isCustom) return true;
    try {
      return !shallowEqual(this.#lastPicked, (this.#lastPicked = settings.pick(this.value)));
    } catch {
      // The save meets the same error, and reports it.
      return true;
    }
  }

  /** Runs `job` in a batch, so that what subscribers write in answer is not taken for stored data. */
  #enter<T>(job: () => T): T {
    return this.run(() => batch(() => (this.#binding.drain(), job())));
  }

  /** Whether the store has taken a value from a peer. */
  get #hasHadPeer(): boolean {
    return provenanceOf(this.own).source === 'peer';
  }

  /** True beside `sync`, which knows when each path was written, and false beside Yjs. */
  get #hasPeerTimes(): boolean {
    return writeTimeAt(this.own, 'peer', []) !== undefined;
  }

  #savedPaths(value: unknown): Path[] {
    return savedPaths(this.settings, this.value, value);
  }

  /** The store's value, with the loaded part in the place of the picked one. */
  #withPart({ part, whole }: Pick<Loaded, 'part' | 'whole'>): unknown {
    const { value } = this;
    return replacePart(value, this.settings.pick(value), part, whole);
  }

  /** Whether `data` has something, other than a default, that saving `value` would lose. */
  #losesData(data: unknown, value: unknown): boolean {
    const defaults = this.#keyed(this.settings.defaults);
    return diff(this.#keyed(data), this.#keyed(this.settings.pick(value))).some(
      ({ path, before }) => before !== ABSENT && !deepEqual(before, findIn(defaults, path)),
    );
  }

  #keyed(value: unknown): unknown {
    return toKeyedForm(value, this.#binding.parts);
  }

  #unkeyed(value: unknown): unknown {
    return fromKeyedForm(value, this.#binding.parts);
  }
}

/** Whether items changed places, and did not just come or go. Adding at the end takes constant time. */
function hasMoves({ before, after }: OrderChange): boolean {
  if (before.shared === after.shared) return false;
  const [old, now] = [before, after].map((order) => new Set(keysIn(order)));
  return !shallowEqual(
    [...old!].filter((key) => now!.has(key)),
    [...now!].filter((key) => old!.has(key)),
  );
}
