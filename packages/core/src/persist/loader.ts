import { isThenable } from '../data/kind';
import type { Entry } from '../replica/entries';
import { afterReset } from '../replica/lists';
import { allUntil, hasSeen, timeOf, type Stamp } from '../replica/stamps';
import { onRollback } from '../runtime/graph/journal';
import { isBlank } from './adopt';
import { NewerData, openChanges, seal, type Changes, type Stored } from './envelope';
import { changesOf, emptySince, predatesClear, withChanges } from './join-records';
import { takeChanges, takeMissedRemoval, takeRemoval, takeValue } from './merge';
import type { PersistedStore } from './persisted-store';
import { CLEARED } from './records';
import type { Reporter } from './reporter';
import type { KeyState, PersistState } from './state';
import { run, wait, type Steps } from './steps';
import { Backup, type StorageKey } from './storage-key';
import { fromNothing, fromStored, fromText, type Settings } from './translate';

/** Thrown into a load that `stop()` has ended. */
export const STOPPED: object = {};

/** Brings what lies under a key into a store. The methods that return steps must not overlap. */
export class Loader {
  /** Ends the wait for the first read, which may hang, so that the key's next job can run. */
  stopLoading: (() => void) | undefined;

  constructor(
    private readonly key: StorageKey,
    private readonly store: PersistedStore,
    private readonly settings: Settings,
    private readonly state: PersistState,
    private readonly reporter: Reporter,
    /** A failed transaction took the loaded value back. */
    private readonly onRollback: () => void,
  ) {}

  /** Reads the key, and returns whether it had news. */
  *refresh(followsRemoval?: boolean, hasTimeout = !!this.state.key): Steps<boolean> {
    const base = this.store.memory.newBase();
    const { records } = this.state;
    const { text, texts } = yield* this.#untilStopped(this.key.read(hasTimeout));
    records.delete(records.ids.filter((id) => !texts.has(id) && id !== records.cleared));
    const fresh = [...texts].flatMap(([id, record]) => (records.add(id, record) ? id : []));
    return yield* this.#onStored(text, fresh, followsRemoval, base);
  }

  /** Another page has changed the base. `written` is the text that it wrote, where that is known. */
  *follow(followsRemoval: boolean, written?: string | null): Steps {
    if (written === null && followsRemoval) takeMissedRemoval(this.store);
    yield* this.refresh(followsRemoval);
    const { kind, text } = this.state.key!;
    // Two tabs wrote at once, and the one whose text was replaced may be gone by now.
    if (!written || written === text || kind !== 'merged' || this.state.pendingClears) return;
    try {
      const stored = fromText(written, this.settings);
      if (stored.isBackup || !stored.stamps || stored.version !== this.settings.version) return;
      const entries = this.#sinceClear(changesOf(stored, this.store.parts));
      takeChanges(
        this.store,
        entries.filter(({ covers }) => !covers),
        false,
      );
    } catch {
      // The text that failed is no longer under the key, so there is nothing to report.
    }
  }

  /** Another page has written a record, which may be removed again by now. */
  *followRecord(id: Stamp, text: string, followsRemoval: boolean): Steps {
    const { key, records } = this.state;
    // Word of a record may come after the `clear()` that removed it, and after its mark has gone.
    const isLate = !records.cleared && records.predatesLastClear(text);
    if (!key || isLate) return void (yield* this.refresh());
    // A `clear()` removes the base next, so there is none to replace.
    const base = text === CLEARED ? null : key.text;
    if (records.add(id, text)) yield* this.#onStored(base, [id], followsRemoval);
  }

  /** The user is back from elsewhere. A text that has gone may just have expired, and resets nothing. */
  *catchUp(): Steps {
    if (this.key.records) return void (yield* this.refresh());
    const { text } = yield* this.key.read(true);
    if (text !== null) yield* this.#onStored(text, []);
  }

  /** Another store on this page wrote the record with this id, or else the base. */
  *onNeighbourWrite(text: string | null, id?: Stamp): Steps {
    const { state, store } = this;
    if (text === CLEARED) return void state.records.add(id!, text);
    if (id) return yield* this.followRecord(id, text!, false);
    if (text !== null) return void (yield* this.#onStored(text, []));
    store.dropUnsaved();
    store.memory.noteEmpty();
    state.records.delete(state.records.ids.filter((each) => each !== state.records.cleared));
    state.key = { kind: 'empty', text };
  }

  /** Deals with the base that is under the key now, and the records that are `fresh` to this page. */
  *#onStored(
    text: string | null,
    fresh: Stamp[],
    followsRemoval?: boolean,
    base?: Stamp,
  ): Steps<boolean> {
    const { state, store } = this;
    const { key: known, records } = state;
    const isCleared = fresh.includes(records.cleared!);
    if (text === known?.text && !isCleared && this.#takeRecords(fresh, known))
      return fresh.length > 0;

    const isMissing = text === null || isBlank(text, this.settings);
    const isOnPurpose =
      followsRemoval || ((isCleared || this.key.announcesChanges) && !store.isSynced);
    const wasMerged = known?.kind === 'merged' && !state.pendingClears;
    const isReset = (isMissing || isCleared) && wasMerged && isOnPurpose;
    if (isReset) takeRemoval(store, isCleared ? records.cleared : undefined);
    else if (isMissing && wasMerged) store.memory.seenBeforeGap = store.memory.seen;
    if (isMissing || isCleared) store.memory.noteEmpty(isCleared ? undefined : base);

    const kind = known && known.kind !== 'empty' && !isReset ? 'outdated' : 'empty';
    try {
      if (!(yield* this.#take(text, isMissing, known, followsRemoval || !store.isSynced))) {
        state.key = {
          kind: store.isFromStorage && !isReset && !isCleared ? 'outdated' : kind,
          text,
        };
        store.endWait();
      }
      this.reporter.succeed();
    } catch (error) {
      if (error === STOPPED) throw error;
      const backup = error instanceof NewerData ? error : Backup.Unreadable;
      const lost = [text ?? '', records.ids.map((id) => records.textOf(id)).join('\n')].filter(
        Boolean,
      );
      state.key = { kind, text, backup, backupTexts: lost };
      store.endWait();
      this.reporter.refuseText(error);
    }
    return true;
  }

  /** Gives the store the changes alone. False if the whole value has to be read. */
  #takeRecords(ids: Stamp[], known: KeyState): boolean {
    const { store, state } = this;
    if (!ids.length || state.pendingClears) return true;
    const opened = ids.map((id) => openChanges(state.records.textOf(id)));
    const areUsable = opened.every((changes) => changes?.version === this.settings.version);
    if (!known.isCurrent || !areUsable || store.isBoundToYjs) return false;
    const entries = opened.flatMap((changes) => this.#sinceClear(changes!));
    // The store would ignore these, and so differ from what the next page loads.
    if (entries.some(({ stamp }) => hasSeen(store.memory.replaced, stamp))) return false;
    try {
      const { isDirty } = store;
      const news = takeChanges(store, entries, true);
      const copies = ids.filter((_, index) => opened[index]!.isCopy);
      if (copies.length < ids.length && !this.#mayKeepRecords(known.text!)) store.unsaved.addBase();
      // The base that a copy was made for has been overwritten, and this one may lack its changes.
      if (copies.length && (isDirty || news.length)) store.unsaved.addBase();
      else if (copies.length) state.records.markFolded([...state.records.spentIds, ...copies]);
      return true;
    } catch {
      return false;
    }
  }

  /** Loads the stored value, or merges it if the key was `known` already. False if there is none. */
  *#take(
    text: string | null,
    isMissing: boolean,
    known: KeyState | undefined,
    followsRemoval: boolean,
  ): Steps<boolean> {
    const { state, store, settings } = this;
    const base = isMissing ? undefined : fromText(text!, settings);
    const { stored, unusable } = this.#withRecords(base);
    if (!stored) return false;
    const isJoined = stored !== base;
    // Another tab has checked what it loaded, and what the user is typing there need not fit yet.
    const isTrusted =
      !!known?.isCurrent &&
      !!stored.stamps &&
      !stored.isBackup &&
      stored.version === settings.version;
    const copy =
      isJoined &&
      !isTrusted &&
      (settings.schema || stored.version < settings.version) &&
      seal(stored);
    const loaded = yield* this.#untilStopped(fromStored(stored, text, settings, isTrusted));
    const backup = state.pendingClears
      ? Backup.Readable
      : takeValue(store, loaded, !known, followsRemoval);
    const isCurrent =
      !!base?.stamps && !base.isBackup && !predatesClear(base, state.records.cleared);
    const isMigrated = !known && loaded.version < settings.version;
    // A migration should happen once.
    const isFoldDue = isMigrated || (isJoined && !(isCurrent && this.#mayKeepRecords(text!)));
    if (isFoldDue && !state.pendingClears) store.unsaved.addBase();
    const adopted = loaded.inexact
      ? Backup.Readable
      : loaded.isAdopted
        ? Backup.Optional
        : Backup.None;
    state.key = {
      kind: 'merged',
      text,
      removed: loaded.removed,
      isCurrent: isCurrent && loaded.version === settings.version,
      isReshaped: loaded.isReshaped,
      backup: Math.max(backup, adopted, unusable.length && Backup.Readable),
      backupTexts: [backup || adopted ? copy || text : '', unusable.join('\n')].flatMap(
        (lost) => lost || [],
      ),
    };
    if (loaded.dropped) this.reporter.noteDropped(loaded.dropped);
    onRollback(() => {
      state.key = undefined;
      this.onRollback();
    });
    return true;
  }

  /** The value that a base and the known records make, and the texts of the records that do not fit. */
  #withRecords(base: Stored | undefined): { stored: Stored | undefined; unusable: string[] } {
    const { settings, store } = this;
    const { records } = this.state;
    // A restored backup replaces everything, and so does a removal by other code.
    const replacesAll = base ? base.isBackup : !records.cleared && !this.key.isAtomic;
    records.markFolded(replacesAll ? records.ids : (base?.stamps?.records ?? []));
    const isVoid = !!base && predatesClear(base, records.cleared);
    const start = base && !isVoid ? base : undefined;
    const version = start?.version ?? settings.version;
    const { usable, unusable } = records.unfolded(version, !!start && !start.stamps);
    if (isVoid && base.version === version) usable.push(changesOf(base, store.parts));
    const changes = usable.flatMap((changes) => this.#sinceClear(changes));
    if (!changes.length && !base) return { stored: undefined, unusable };
    const stored =
      start ?? emptySince(records.cleared, fromNothing(settings).part, version, store.parts);
    const joined = withChanges(stored, changes, store.parts);
    if (joined === base && !unusable.length) records.markFolded(records.ids);
    return { stored: joined, unusable };
  }

  /**
   * A small value is kept under its key alone. Tabs that wrote at once have each counted on the same
   * room. And what a `clear()` voids in a record would count again once its mark has gone.
   */
  #mayKeepRecords(base: string): boolean {
    const { unfoldedLength, cleared } = this.state.records;
    return this.key.isLarge(base) && unfoldedLength <= base.length * 0.75 && !cleared;
  }

  /** The entries that outlive a `clear()`. Only a page that had not heard of it has old items in its lists. */
  #sinceClear({ entries, since }: Changes): Entry[] {
    const { cleared } = this.state.records;
    if (!cleared) return entries;
    const later = entries.filter(({ stamp }) => stamp > cleared);
    if (since >= timeOf(cleared)) return later;
    const defaults = this.store.part.toTree(this.settings.defaults);
    return later.map((entry) => afterReset(entry, defaults, allUntil(cleared, [])));
  }

  /** Lets `stopLoading` end the steps, if they are part of the first load. */
  *#untilStopped<T>(steps: Steps<T>): Steps<T> {
    const result = run(steps);
    if (this.state.key || !isThenable(result)) return yield* wait(result);
    return yield* wait(
      new Promise<T>((resolve, reject) => {
        this.stopLoading = () => reject(STOPPED);
        (result as Promise<T>).then(resolve, reject);
      }),
    );
  }
}
