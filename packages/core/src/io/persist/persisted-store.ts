import { kindOf } from '../../data/kind';
import { deepCopy } from '../../data/deep-copy';
import { deepEqual } from '../../data/deep-equal';
import { diff, type Difference } from '../../data/diff';
import { keysIn } from '../../data/key-order';
import { overlay } from '../../data/overlay';
import { ABSENT, findIn, type Path } from '../../data/path';
import { shallowEqual } from '../../data/shallow-equal';
import { applyExternal, mergeExternal, provenanceOf, writtenPaths } from '../../external/apply';
import { Binding } from '../../external/binding';
import { outrankedAt } from '../../external/provenance';
import { keyedOrRefused } from '../../external/reconciled';
import { LOADED, ORDER, provideWriteTimes, writeTimeAt } from '../../external/write-times';
import { batch } from '../../runtime/graph/flush';
import { currentScope } from '../../runtime/graph/per-scope';
import { inScope, resolve, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/shared-format';
import type { Writable } from '../../runtime/store/types';
import { rootsOf } from '../../runtime/store/views';
import { differencesOf, type Change, type OrderChange } from '../../writes/changes';
import { fromKeyedForm, toKeyedForm } from '../../writes/parts';
import { mappingsOf } from '../../writes/path-mappings';
import { watchEarlyResets, type EarlyResets } from './early-resets';
import { handOver, release, takeOver } from './handover';
import { KnownWrites } from './known-writes';
import { merge } from './merge';
import { replacePart, savedPaths } from './pick';
import type { PersistState } from './state';
import { Backup } from './storage-key';
import type { Loaded, Settings } from './translate';

/** The store's half of persistence: which writes the storage lacks, and how a stored value enters. */
export class PersistedStore {
  readonly writes: KnownWrites;
  readonly earlyResets: EarlyResets;
  /** The merge that the binding is writing, in the keyed form. */
  private merged: unknown;
  private lastPicked: unknown;
  private readonly scope = currentScope();
  private readonly binding: Binding;
  private readonly removeTimes: () => void;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly own: GraphNode,
    private readonly settings: Settings,
    private readonly state: PersistState,
    private readonly onDirty: () => void,
  ) {
    this.writes = new KnownWrites((path) => this.run(() => writeTimeAt(own, 'peer', path)));
    takeOver(own, !this.isSynced && deepEqual(this.value, settings.defaults));
    this.binding = new Binding(store, {
      onChanges: (changes) => this.onChanges(changes),
      valueAt: (path) => findIn(this.merged, path),
      sortKeys: ({ at }) => [...(findIn(this.merged, at) as Map<unknown, unknown>).keys()],
      origin: () => 'storage',
      onRefused(error) {
        throw error;
      },
    });
    this.binding.start();
    this.hasPickChanged();
    const written = writtenPaths(store);
    for (const path of written) this.writes.add(path);
    this.state.isDirty = written.length > 0 || this.hasHadPeer;
    // Until the first merge, what enters the store is a starting value and no write.
    this.removeTimes = provideWriteTimes(own, 'storage', (path) =>
      this.merged === undefined ? undefined : this.writes.saved.timeAt(path),
    );
    this.earlyResets = watchEarlyResets(own);
  }

  /** Timers and storages call back from anywhere, and persistence stays in the scope that made it. */
  run<T>(job: () => T): T {
    return inScope(this.scope, untrack<T>, job);
  }

  get value(): unknown {
    const { stopped } = this.state;
    return stopped ? stopped.value : this.run(this.store.get);
  }

  /** A synced parent or part keeps this store in step as well. */
  get isSynced(): boolean {
    return this.run(() => [this.own, ...rootsOf(this.own)].some((own) => resolve(own).syncs));
  }

  /** Some of what is picked was loaded, if only from another key. */
  get isFromStorage(): boolean {
    return this.run(() =>
      mappingsOf(this.own, this.savedPaths(this.value)).some(
        (mapping) => outrankedAt(mapping, 'server').length,
      ),
    );
  }

  drain(): void {
    this.run(() => this.binding.drain());
  }

  /** From now on a save writes the value as it is now, and nothing enters the store. */
  stop(): void {
    this.state.stopped = { value: deepCopy(this.run(this.store.get)) };
    this.binding.stop();
    this.removeTimes();
    this.earlyResets.stop();
    this.run(() => release(this.own));
  }

  /** The page's writes are stored data from now on, so a later `persist` lays them over no other. */
  handOver(): void {
    this.enter(() => {
      if (this.isSynced || !writtenPaths(this.store).length) return;
      try {
        handOver(this.own, this.savedPaths(this.store.get()));
      } catch {
        // `pick` threw. The last save meets the same error, and reports it.
      }
    });
  }

  dropUnsaved(): void {
    this.state.isDirty = false;
    this.writes.dropUnsaved();
  }

  /** The first stored value, by the start-up rule. `now` is the time before it was read. */
  load(loaded: Loaded, now: number): Backup {
    return this.enter(() => {
      const { writes, hasPeerTimes } = this;
      const resets = this.earlyResets.paths;
      const afterResets = (value: unknown): unknown =>
        resets.length
          ? this.unkeyed(overlay(this.keyed(value), this.keyed(this.value), resets))
          : value;
      for (const path of resets) writes.add(path);
      this.state.isDirty ||= resets.length > 0;
      if (hasPeerTimes && this.hasHadPeer) return this.merge(loaded);
      const value = afterResets(this.withPart(loaded));
      mergeExternal(this.store, 'storage', value, this.savedPaths(value));
      if (loaded.log) writes.outrank(loaded.log, now);
      writes.adopt(loaded.log);
      // Peers that have heard of this page's writes may have replaced them already.
      this.state.needsMerge ||= hasPeerTimes && this.state.isDirty && !!loaded.log;
      return this.losesData(afterResets(loaded.data), this.value) ? Backup.Readable : Backup.None;
    });
  }

  /**
   * Merges a later stored value, and returns the backup that its text needs. A text that `isReplaced`
   * is no longer under the key, so it gives only the writes that this page has not seen.
   */
  merge(loaded: Loaded, isReplaced?: boolean): Backup {
    return this.enter(() => {
      const { writes, binding, isSynced } = this;
      const { log } = loaded;
      const { saved } = writes;
      const stored = this.withPart(loaded);
      const isUnseen = (path: Path): boolean => !log || log.timeAt(path) > saved.timeAt(path);
      for (const { node, at } of binding.parts) keyedOrRefused(node, findIn(stored, at));
      const beats = writes.beats(log, isSynced);
      const keepsOwn = (path: Path): boolean =>
        beats(path) || (!!isReplaced && (!isUnseen(path) || log!.timeAt(path) <= saved.floor));
      const { value, taken, kept } = merge(
        this.keyed(stored),
        this.keyed(this.value),
        binding.parts,
        keepsOwn,
      );
      // A Yjs document cannot take in a stored value without doubling what its provider brings.
      if (isSynced && !this.hasPeerTimes) return taken.length ? Backup.Conflict : Backup.None;

      // A stored value that lost is backed up if it is a whole list, which may hold unrelated items,
      // or if no time says that it was the earlier one.
      const isConflict = ({ path, before }: Difference): boolean =>
        before !== ABSENT &&
        ((isUnseen(path) && /array|set/.test(kindOf(before))) ||
          (isSynced && (!log || writeTimeAt(this.own, 'peer', path) === LOADED)));
      const backup = kept.some(isConflict) ? Backup.Conflict : Backup.None;

      if (this.state.stopped) this.state.stopped.value = this.unkeyed(value);
      else {
        this.merged = value;
        binding.pull(taken, true);
        applyExternal(this.store, 'storage', this.value, this.savedPaths(this.value));
      }
      if (isReplaced) log!.times.forEach((time, id) => saved.add(id, time));
      const keyLacksWrites = isReplaced ? taken.length > 0 : writes.adopt(log) || kept.length > 0;
      this.state.isDirty ||= keyLacksWrites;
      const isLossy =
        this.losesData(loaded.data, stored) ||
        this.losesData(this.settings.pick(this.unkeyed(value)), this.value);
      return isLossy ? Backup.Readable : backup;
    });
  }

  private onChanges(changes: Change[]): void {
    const { keys } = this.settings;
    const isRelevant = this.hasPickChanged() || changes.some(({ inPlace }) => inPlace);
    let isDue = false;
    for (const change of changes) {
      if (!isRelevant || change.origin === 'server' || change.origin === 'storage') continue;
      const moves = change.orders.filter(hasMoves).map(({ at }) => [...at, ORDER]);
      const paths = [...differencesOf(change).map(({ path }) => path), ...moves];
      const picked = paths.filter(([key = keys?.[0]]) => !keys || keys.includes(key as string));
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

  private hasPickChanged(): boolean {
    const { lastPicked, settings } = this;
    if (!settings.isCustom) return true;
    try {
      return !shallowEqual(lastPicked, (this.lastPicked = settings.pick(this.value)));
    } catch {
      // The save meets the same error, and reports it.
      return true;
    }
  }

  /** A batch, so that what subscribers write in answer is not taken for part of the stored value. */
  private enter<T>(job: () => T): T {
    return this.run(() => batch(() => (this.binding.drain(), job())));
  }

  /** Whether the store has taken a value from a peer. */
  private get hasHadPeer(): boolean {
    return provenanceOf(this.own).source === 'peer';
  }

  /** True beside `sync`, which knows when each path was written, and false beside Yjs. */
  private get hasPeerTimes(): boolean {
    return writeTimeAt(this.own, 'peer', []) !== undefined;
  }

  private savedPaths(value: unknown): Path[] {
    return savedPaths(this.settings, this.value, value);
  }

  /** The store's value, with the loaded part in the place of the picked one. */
  private withPart({ part, whole }: Loaded): unknown {
    const { value } = this;
    return replacePart(value, this.settings.pick(value), part, whole);
  }

  /** Whether `data` has something, other than a default, that saving `value` would lose. */
  private losesData(data: unknown, value: unknown): boolean {
    const defaults = this.keyed(this.settings.defaults);
    return diff(this.keyed(data), this.keyed(this.settings.pick(value))).some(
      ({ path, before }) => before !== ABSENT && !deepEqual(before, findIn(defaults, path)),
    );
  }

  private keyed(value: unknown): unknown {
    return toKeyedForm(value, this.binding.parts);
  }

  private unkeyed(value: unknown): unknown {
    return fromKeyedForm(value, this.binding.parts);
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
