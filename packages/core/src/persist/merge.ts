// How what is stored enters a store's replica.

import { deepEqual } from '../data/deep-equal';
import { diff } from '../data/diff';
import { kindOf } from '../data/kind';
import { ABSENT, findIn, startsWith, within, type Path } from '../data/path';
import { byStamp, entryOf, type Entry } from '../replica/entries';
import { afterReset } from '../replica/lists';
import { toMount } from '../replica/mounts';
import { addLoad, Rank } from '../replica/sources';
import { allUntil, hasSeen, isWritten, observe, timeOf } from '../replica/stamps';
import { snapshotStamp, stampAbove, writeStamp, type Seen, type Stamp } from '../replica/stamps';
import { transaction } from '../runtime/graph/journal';
import { mappingsOf } from '../writes/path-mappings';
import type { PersistedStore } from './persisted-store';
import { Backup } from './storage-key';
import { fromStoredEntries } from './stored-entries';
import { fromNothing, type Loaded } from './translate';

/** Two pages that each leave out what the other saves must not take turns for ever. */
const MAX_REPAIRS = 8;

/** Takes in a value that is new to this page, and returns the backup that its text needs. */
export function takeValue(
  store: PersistedStore,
  loaded: Loaded,
  isFirst: boolean,
  followsRemoval: boolean,
): Backup {
  let backup!: Backup;
  const merge = (): void => void (backup = mergeValue(store, loaded, isFirst, followsRemoval));
  return store.finishUpdates(merge) ? Backup.Readable : backup;
}

function mergeValue(
  store: PersistedStore,
  loaded: Loaded,
  isFirst: boolean,
  followsRemoval: boolean,
): Backup {
  return store.enter(() => {
    const { stamps, isBackup } = loaded;
    const { resets } = store.carrier;
    const wasUnwritten = isFirst && !store.isDirty && !store.isSynced;
    const value = store.part.layOver(loaded);
    // A Yjs document cannot take in a stored value without doubling what its provider brings.
    const isTaken = isFirst || !store.isBoundToYjs;
    if (isTaken) transaction(() => join(store, loaded, value, followsRemoval));
    if (isFirst) recordLoad(store, value);
    store.endWait();
    const seen = stamps?.seen ?? (isFirst ? [] : (store.memory.seen ?? []));
    store.memory.noteText(seen);
    store.unsaved.drop((stamp) => hasSeen(seen, stamp));
    if (isBackup || lacksWrites(store)) store.unsaved.addBase();
    if (isTaken && !isFirst && stamps) repair(store, value);

    const isExact = wasUnwritten && !store.settings.schema;
    const isLost = !isExact && lostFrom(store, loaded, resets, isFirst);
    if (isLost) return Backup.Readable;
    // With no stamps, a list cannot be merged.
    const isCompared = !isFirst && !(isTaken && stamps);
    const overridden = isCompared
      ? diff(store.part.keyed(value), store.part.keyed(store.contents.value))
      : [];
    const isNew = overridden.some(({ path, before }) =>
      isTaken
        ? /array|set/.test(kindOf(before))
        : !deepEqual(before, findIn(store.memory.lastValue, path)),
    );
    return isNew ? Backup.Optional : Backup.None;
  });
}

/** Takes in another tab's writes, which the key has or, unless `areSaved`, has lost. Returns the news. */
export function takeChanges(store: PersistedStore, entries: Entry[], areSaved: boolean): Entry[] {
  if (store.isBoundToYjs) return [];
  return store.enter(() => {
    const own = store.part.narrow(store.part.entriesIn(entries));
    const news = transaction(() => store.contents.take(own));
    const stamps = new Set(entries.map(({ stamp }) => stamp));
    if (areSaved) store.memory.noteText(store.memory.with(entries));
    if (areSaved) store.unsaved.drop((stamp) => stamps.has(stamp));
    store.unsaved.add(news.filter(({ stamp }) => !areSaved || !stamps.has(stamp)));
    return news;
  });
}

/** The saved part goes back to its defaults, except for unsaved writes, or those since it was `cleared`. */
export function takeRemoval(store: PersistedStore, cleared?: Stamp): void {
  store.enter(() => {
    if (cleared)
      store.memory.seen = allUntil(
        cleared,
        store.carrier.mounts.map(({ replica }) => replica.author),
      );
    store.unsaved.drop((stamp) => store.memory.has(stamp));
    const defaults = store.part.layOver(fromNothing(store.settings));
    const tree = store.part.toTree(defaults);
    store.contents.take(store.part.narrow([replacement(store, tree)], defaults));
    const lists = store.contents.entries.flatMap((entry) => {
      const list = afterReset(entry, tree, store.memory.replaced);
      return list === entry ? [] : list;
    });
    takeChanges(store, lists, false);
    store.memory.seenBeforeGap = undefined;
    if (cleared && lacksWrites(store)) store.unsaved.addBase();
  });
}

/** Word of a removal has come, after this page saved the value again in ignorance of it. */
export function takeMissedRemoval(store: PersistedStore): void {
  const { memory } = store;
  if (!memory.seenBeforeGap) return;
  memory.seen = memory.seenBeforeGap;
  takeRemoval(store);
  if (memory.knownSince) store.unsaved.addBase();
}

function join(
  store: PersistedStore,
  { stamps, isBackup }: Loaded,
  value: unknown,
  followsRemoval: boolean,
): void {
  const { author } = store.carrier;
  const tree = store.part.toTree(value, stamps);
  const entries = stamps && !isBackup ? fromStoredEntries(stamps.entries, tree) : [];
  const hadValue = !!store.memory.seen;
  const isContinued =
    hadValue && !!stamps && !isBackup && !(followsRemoval && store.memory.wasCleared(stamps));
  if (!isContinued) {
    store.memory.base = (!isBackup && stamps?.base) || store.memory.newBase();
    // A restored backup is a write of the whole value, made at some time before this page began.
    const stamp = isBackup ? writeStamp(author, store.startedAt) : store.memory.base;
    entries.push(hadValue ? replacement(store, tree) : entryOf([], stamp, tree, isBackup));
  }
  if (!hadValue) outlastFuture(store, entries, stamps?.seen);
  store.contents.take(store.part.narrow(entries, value), stamps?.seen);
  if (!isContinued) return;
  if (stamps.base > store.memory.base || store.memory.wasCleared(stamps))
    store.memory.base = stamps.base;
  // What its page had loaded from elsewhere has no entry, and counts where nothing better is known.
  const rest = diff(store.part.keyed(store.contents.value), store.part.keyed(value));
  const stamp = store.memory.newBase();
  store.contents.take(
    rest.map(({ path, after }) => entryOf(store.part.toTreePath(path), stamp, after)),
  );
}

/** A value that takes the place of all that the key has had. Writes that it never had stay. */
function replacement(store: PersistedStore, tree: unknown): Entry {
  const stamp = snapshotStamp(Rank.Loaded, store.carrier.author);
  store.memory.replaced = store.memory.seen ?? [];
  return { ...entryOf([], stamp, tree, true), covers: store.memory.replaced };
}

/**
 * After the clock went back, stored writes seem later than those that this page has just made. Each
 * goes just above its rivals, and no higher: a peer may have overwritten it since.
 */
function outlastFuture(store: PersistedStore, stored: Entry[], seen: Seen = []): void {
  const now = (Date.now() + 1) * 1000;
  const future = stored.filter(({ stamp }) => isWritten(stamp) && timeOf(stamp) > now);
  for (const { stamp } of future) observe(stamp);
  for (const mount of future.length ? store.carrier.mounts : []) {
    const { replica } = mount;
    const rivals = toMount(mount, future);
    for (const write of replica.unsaved().sort(byStamp)) {
      const overlapping = rivals.filter(({ path }) => within(write.path, path).length);
      const top = overlapping.sort(byStamp).at(-1);
      if (!top || timeOf(write.stamp) > now || hasSeen(seen, write.stamp)) continue;
      rivals.push(...replica.write([{ ...write, stamp: stampAbove(top.stamp, replica.author) }]));
    }
  }
}

function recordLoad(store: PersistedStore, value: unknown): void {
  const keyed = store.part.keyed(value);
  for (const { holder, path, at } of mappingsOf(store.definition, store.part.paths(value))) {
    addLoad(holder, { rank: Rank.Loaded, path, value: findIn(keyed, at) });
  }
}

/** Whether the key lacks a write that is not waiting to be saved. */
function lacksWrites(store: PersistedStore): boolean {
  const waiting = new Set(store.unsaved.entries.map(({ stamp }) => stamp));
  return store.part
    .entriesIn(store.contents.entries)
    .some(({ stamp }) => isWritten(stamp) && !waiting.has(stamp) && !store.memory.has(stamp));
}

/** A text may claim writes that it lacks, as when its page got them out of order. Its value shows it. */
function repair(store: PersistedStore, stored: unknown): void {
  const { part, unsaved } = store;
  if (unsaved.needsBase || store.repairs >= MAX_REPAIRS) return;
  const waiting = unsaved.entries;
  const isWaiting = ({ path }: { path: Path }): boolean =>
    waiting.some((entry) => startsWith(part.toTreePath(path), entry.path));
  if (diff(part.keyed(stored), part.keyed(store.contents.value)).every(isWaiting)) return;
  store.repairs++;
  store.unsaved.addBase();
}

/**
 * Whether the text has something, other than a default, that the next save would lose: what a schema
 * drops, and at first also what an early write replaces.
 */
function lostFrom(
  store: PersistedStore,
  { data, part }: Loaded,
  resets: Path[],
  isFirst: boolean,
): boolean {
  const { pick, defaults } = store.settings;
  const [stored, taken, initial] = [data, part, defaults].map((value) => store.part.keyed(value));
  return diff(stored, store.part.keyed(pick(store.contents.value))).some(
    ({ path, before }) =>
      before !== ABSENT &&
      !deepEqual(before, findIn(initial, path)) &&
      !resets.some((reset) => startsWith(path, reset)) &&
      (isFirst || !deepEqual(before, findIn(taken, path))),
  );
}
