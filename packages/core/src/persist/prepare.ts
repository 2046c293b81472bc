// What a save writes of a store: a base, or a change record.

import { deepCopy } from '../data/deep-copy';
import type { Entry } from '../replica/entries';
import { Rank } from '../replica/sources';
import { hasSeen, isWritten, timeOf, type Seen, type Stamp } from '../replica/stamps';
import { partsIn } from './join-records';
import type { PersistedStore } from './persisted-store';
import { fromStoredEntries, toStoredEntries, toStoredPart, toTreeForm } from './stored-entries';
import type { Stamps } from './stored-entries';

/** What a base is made of. */
export interface Save {
  value: unknown;
  stamps: Stamps;
  /** The entries that no text had before, or that are younger than this. */
  recentEntries(milliseconds: number): Entry[];
  /** Call once it is stored. */
  finish(): void;
}

/** `records` are those that the base takes in, if the storage has any. `isUrgent` keeps the stamps short. */
export function prepareSave(
  store: PersistedStore,
  records: Stamp[] | undefined,
  isUrgent?: boolean,
): Save {
  return store.enter(() => {
    if (!store.isStopped)
      for (const { replica } of store.carrier.mounts) replica.compact(Rank.Loaded, isUrgent);
    const contents = store.contents;
    const { value, seen } = contents;
    const picked = store.settings.pick(value);
    const parts = partsIn(picked, store.parts).map((part) =>
      part.keys ? toStoredPart(part.at, part.keys, contents.positionsOf(part)) : part,
    );
    const data = toTreeForm(picked, parts);
    const entries = toStoredEntries(store.part.entriesIn(contents.entries), data);
    const keyless = parts.map(({ at, positions }) => ({ at, ...(positions && { positions }) }));
    const copy = store.isBoundToYjs ? store.part.keyed(deepCopy(value)) : undefined;
    const [saved = [], finish] = [store.memory.seen, whenSaved(store)];
    const isRecent = (stamp: Stamp, milliseconds: number): boolean =>
      !hasSeen(saved, stamp) || timeOf(stamp) > (Date.now() - milliseconds) * 1000;
    return {
      value,
      stamps: {
        base: store.memory.base,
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
        store.memory.lastValue = copy;
        finish(seen);
      },
    };
  });
}

/** What to put in a change record, and what to call once that is stored. */
export function prepareChanges(store: PersistedStore): { entries: Entry[]; finish(): void } {
  const { entries } = store.unsaved;
  const finish = whenSaved(store);
  store.unsaved.clear();
  return {
    entries: store.run(() => store.part.narrow(entries)),
    finish: () => finish(store.memory.with(entries)),
  };
}

/** The writes that the key is not known to have, those of a save under way too. */
export function unsavedEntries(store: PersistedStore): Entry[] {
  store.drain();
  const isSaved = !store.isDirty && (!store.lastWrite || store.memory.has(store.lastWrite));
  if (isSaved) return [];
  if (store.settings.isCustom) return prepareSave(store, []).recentEntries(0);
  const isMissing = ({ stamp }: Entry): boolean => isWritten(stamp) && !store.memory.has(stamp);
  return store.run(() =>
    store.part.narrow(store.part.entriesIn(store.contents.entries).filter(isMissing)),
  );
}

/** The function to call once all that has been written so far is stored. */
function whenSaved(store: PersistedStore): (seen: Seen) => void {
  const madeAt = store.newId();
  return (seen) => {
    store.memory.noteText(seen);
    if (!store.isStopped) store.noteSavedUntil(madeAt);
  };
}
