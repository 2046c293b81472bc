import { messageOf } from '../data/message-of';
import type { Entry } from '../replica/entries';
import { startTimeOf, type Stamp } from '../replica/stamps';
import { asBackup, NewerData, sealChanges } from './envelope';
import type { Loader } from './loader';
import type { PersistedStore } from './persisted-store';
import { prepareChanges, prepareSave, unsavedEntries } from './prepare';
import { CLEARED } from './records';
import type { Reporter } from './reporter';
import { SETTLE_MS } from './settle';
import type { PersistState } from './state';
import type { Steps } from './steps';
import { Backup, isFull, type StorageKey } from './storage-key';
import { toText, type Settings } from './translate';

/** A key that other tabs keep writing to must not hold a save up for ever. */
const MAX_ATTEMPTS = 100;
const MAX_REREADS = 3;
const MANY_STAMPS = 128;
const MAX_SPARE_ENTRIES = 1024;
const MAX_SPARE_LENGTH = 65_536;

/**
 * Writes a store to its key. Invariant: a base is replaced only right after it was read, and merged
 * or else backed up. The methods that return steps must not overlap.
 */
export class Saver {
  /** This page has written a change record since it last wrote a base. */
  hasAppended = false;
  /** The record that this page last wrote in case its other saves come to nothing. */
  #spare: Stamp | undefined;

  constructor(
    private readonly key: StorageKey,
    private readonly store: PersistedStore,
    private readonly loader: Loader,
    private readonly settings: Settings,
    private readonly state: PersistState,
    private readonly reporter: Reporter,
    /** This store wrote the record with this id, or else the base. */
    private readonly onWritten: (text: string | null, id?: Stamp) => Steps,
  ) {}

  *load(): Steps {
    yield* this.loader.refresh();
    if (this.state.key!.backup === Backup.Unreadable) yield* this.#ensureBackup();
  }

  /** A flush of a whole value reads the key first, in case an earlier save was overwritten. */
  *save(isFlush?: boolean): Steps {
    if (this.#takesRecords && (yield* this.#append())) return;
    if (isFlush || this.store.isDirty) yield* this.key.exclusively(this.#readAndWrite(isFlush));
  }

  /** The page may close before IndexedDB takes its writes, so they go to `localStorage` now. */
  spill(): void {
    const { key, store, state } = this;
    if (
      !key.records?.spill ||
      !state.key ||
      state.key.backup instanceof NewerData ||
      state.pendingClears
    )
      return;
    try {
      const entries = unsavedEntries(store);
      if (!entries.length) return;
      key.records.spill(key.nameOf(store.newId()), this.#seal(entries));
      // A whole save reads the key first, and would take that record as proof that all is saved.
      if (!this.#takesRecords) store.unsaved.addBase();
    } catch {
      // The save that follows meets the same fault, or needs no help.
    }
  }

  /** `id` is from the time of the call. */
  *clear(id: Stamp, backups: boolean): Steps {
    const { key, state } = this;
    try {
      if (backups) yield* key.removeBackups();
      yield* this.loader.refresh();
      const { backup } = state.key!;
      if (backup instanceof NewerData) throw backup;
      if (backup === Backup.Unreadable && !backups) yield* this.#ensureBackup();
      const { ids } = state.records;
      if (key.records) yield* this.#writeIfRoom(id, CLEARED);
      // The record alone has voided the base, for all tabs.
      if (key.records) this.store.memory.noteEmpty();
      yield* key.remove();
      yield* this.#removeRecords(ids);
    } catch (error) {
      if (state.key) state.key.kind = 'outdated';
      throw error;
    } finally {
      state.pendingClears--;
    }
    this.store.memory.noteEmpty();
    state.key = { kind: 'empty', text: null };
    this.reporter.succeed();
    yield* this.onWritten(null);
  }

  /** Removes the records that were spent a while ago, unless another tab's base has come that lacks them. */
  *sweep(ids: Stamp[]): Steps {
    try {
      yield* this.loader.refresh();
      const spent = new Set(this.store.unsaved.needsBase ? [] : this.state.records.spentIds);
      yield* this.#removeRecords(ids.filter((id) => spent.has(id)));
    } catch {
      // Nothing is lost, and the next load or save reports a fault that lasts.
    }
  }

  get #takesRecords(): boolean {
    const { key, pendingClears } = this.state;
    const isLarge = key?.kind === 'merged' && key.isCurrent && this.key.isLarge(key.text!);
    return (
      !!(isLarge && !key.isReshaped && !key.backup && !pendingClears) && this.store.takesRecords
    );
  }

  /** Saves the edit alone. Returns false if the whole value has to be saved. */
  *#append(): Steps<boolean> {
    const { store, state } = this;
    const base = state.key!.text!;
    if (!this.key.seemsToHold(base)) return false;
    if (!store.isDirty) return true;
    const { entries, finish } = prepareChanges(store);
    let isWritten = false;
    try {
      const text = this.#seal(entries);
      // A record that is folded already still takes room, until it is swept.
      const { length, unfoldedLength } = state.records;
      const room = Math.min(base.length / 2 - unfoldedLength, base.length * 0.75 - length);
      if (text.length <= room) yield* this.#writeRecord(store.newId(), text);
      isWritten = text.length <= room;
    } catch {
      // Saving the whole value may free room, and else reports what is wrong.
    }
    if (!isWritten) {
      if (!state.pendingClears) store.unsaved.addBase();
      return false;
    }
    this.hasAppended = true;
    finish();
    this.reporter.succeed();
    return true;
  }

  *#readAndWrite(isFlush: boolean | undefined): Steps {
    const { state } = this;
    let hasWritten = false;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      // A read that hangs must end, or it would keep the lock from every other page.
      const hasChanged = yield* this.loader.refresh(false, true);
      const isDue = this.store.isDirty || (isFlush && state.key!.kind === 'outdated');
      const isConfirmed = hasWritten && !hasChanged;
      if (!isDue || isConfirmed || state.pendingClears) return;
      // Merging and backing up take time, in which the text may change again.
      const tookTime = (yield* this.#ensureBackup()) || hasChanged;
      if (tookTime && attempt < MAX_REREADS) continue;
      hasWritten = yield* this.#writeBase();
      // Where saves can overlap, one more read shows whether this one was replaced.
      if (hasWritten && !this.key.mayRace) return;
    }
    throw new Error('other pages keep replacing it. The next write or flush() tries again.');
  }

  /** Returns false if another page's save came first. */
  *#writeBase(): Steps<boolean> {
    const { key, store, state, settings } = this;
    const { text: expected, removed = [] } = state.key!;
    // Another tab's `localStorage` write may land on top of this one, after this page has closed.
    const needsSpare = key.records && !key.isAtomic;
    const spared = this.#spare ? [this.#spare] : [];
    const { ids } = state.records;
    const id = needsSpare ? store.newId() : undefined;
    const folded = id ? [...ids, id] : ids;
    let save = prepareSave(store, key.records && folded);
    let text = toText(save.value, settings, removed, save.stamps);
    const recent = id ? save.recentEntries(2 * SETTLE_MS + (settings.debounce ?? 0)) : [];
    let isSaved: boolean | undefined;
    store.unsaved.clear();
    try {
      isSaved = text === expected || (yield* key.write(expected, text));
    } catch (error) {
      // Neither stamps nor records must be what keeps the value out of a full storage.
      const hasSlack = ids.length || save.stamps.entries.length >= MANY_STAMPS;
      if (!hasSlack || !isFull((error as Error).cause)) throw error;
      save = prepareSave(store, key.records && folded, true);
      text = toText(save.value, settings, removed, save.stamps);
      isSaved = yield* key.writeInPlaceOf(
        new Map(ids.map((id) => [id, state.records.textOf(id)])),
        expected,
        text,
      );
    } finally {
      if (!isSaved && !state.pendingClears) store.unsaved.addBase();
    }
    if (!isSaved) return false;
    save.finish();
    this.hasAppended = false;
    state.key = { kind: 'merged', text, removed, isCurrent: true };
    state.records.markFolded(folded);
    this.reporter.succeed();
    if (text !== expected) yield* this.onWritten(text);
    if (id) yield* this.#writeSpare(id, recent, spared);
    else yield* this.#removeRecords(ids.filter((each) => each !== state.records.cleared));
    return true;
  }

  /** It takes the place of this page's earlier one. A large one would soon fill the storage. */
  *#writeSpare(id: Stamp, entries: Entry[], earlier: Stamp[]): Steps {
    const text = entries.length < MAX_SPARE_ENTRIES && this.#seal(entries, true);
    const isSmall = text && text.length <= MAX_SPARE_LENGTH;
    try {
      yield* this.#writeIfRoom(id, isSmall ? text : this.#seal([], true), true);
    } catch (error) {
      this.store.unsaved.addBase();
      throw error;
    }
    this.#spare = id;
    yield* this.#removeRecords(earlier);
  }

  #seal(entries: Entry[], isCopy = false): string {
    const since = startTimeOf(this.store.memory.base);
    return sealChanges({ version: this.settings.version, entries, since, isCopy });
  }

  *#writeIfRoom(id: Stamp, text: string, isFolded?: boolean): Steps {
    try {
      yield* this.#writeRecord(id, text, isFolded);
    } catch (error) {
      if (!isFull((error as Error).cause)) throw error;
    }
  }

  *#writeRecord(id: Stamp, text: string, isFolded?: boolean): Steps {
    yield* this.key.writeRecord(id, text);
    this.state.records.add(id, text, isFolded);
    if (!isFolded) yield* this.onWritten(text, id);
  }

  *#removeRecords(ids: Stamp[]): Steps {
    if (!ids.length) return;
    yield* this.key.removeRecords(ids);
    this.state.records.delete(ids);
  }

  /** Returns whether it had to write a backup. */
  *#ensureBackup(): Steps<boolean> {
    const known = this.state.key!;
    const { text, backup, backupTexts = [text!] } = known;
    if (backup instanceof NewerData) throw backup;
    if (!backup) return false;
    try {
      for (const lost of backupTexts) yield* this.key.backUp(asBackup(lost), backup);
    } catch (error) {
      const message = `the stored text must be backed up first, but ${messageOf(error)}`;
      if (backup !== Backup.Optional) throw Object.assign(error as Error, { message });
    }
    known.backup = Backup.None;
    return true;
  }
}
