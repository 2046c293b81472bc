import { isThenable } from '../data/kind';
import { messageOf } from '../data/message-of';
import type { Stamp } from '../replica/stamps';
import { onRollback } from '../runtime/graph/journal';
import { isBlank } from './adopt';
import { asBackup, NewerData } from './envelope';
import type { PersistedStore } from './persisted-store';
import type { Reporter } from './reporter';
import type { KeyState, PersistState } from './state';
import { run, wait, type Steps } from './steps';
import { Backup, isFull, type StorageKey } from './storage-key';
import { fromText, toText, type Settings } from './translate';

export interface SaverEvents {
  /** This store put a text under the key, or cleared it. */
  onWritten(text: string | null): Steps;
  /** A failed transaction took the loaded value back. */
  onRollback(): void;
}

/** Thrown into a load that `stop()` has ended. */
export const STOPPED: object = {};

/** A key that other tabs keep writing to must not hold a save up for ever. */
const MAX_ATTEMPTS = 100;
const MAX_REREADS = 3;
const MANY_STAMPS = 128;

/**
 * Keeps one key and one store in step. Invariant: a text is replaced only right after it was read,
 * and merged or else backed up. The methods that return steps must not overlap.
 */
export class Saver {
  /** Ends the wait for the first read, which may hang, so that the key's next job can run. */
  stopLoading: (() => void) | undefined;

  constructor(
    private readonly key: StorageKey,
    private readonly store: PersistedStore,
    private readonly settings: Settings,
    private readonly state: PersistState,
    private readonly reporter: Reporter,
    private readonly events: SaverEvents,
  ) {}

  *load(): Steps {
    yield* this.#refresh();
    if (this.state.key!.backup === Backup.Unreadable) yield* this.#ensureBackup();
  }

  /** Another page has changed the key. `written` is the text that it wrote, where that is known. */
  *follow(followsRemoval: boolean, written?: string | null): Steps {
    yield* this.#refresh(followsRemoval);
    const { kind, text } = this.state.key!;
    // Two tabs wrote at once, and the one whose text was replaced may be gone by now.
    if (!written || written === text || kind !== 'merged' || this.state.pendingClears) return;
    try {
      this.store.takeReplaced(yield* fromText(written, this.settings));
    } catch {
      // The text that failed is no longer under the key, so there is nothing to report.
    }
  }

  /** The user is back from elsewhere. A text that has gone may just have expired, and resets nothing. */
  *catchUp(): Steps {
    const text = yield* this.key.read(true);
    if (text !== null) yield* this.#onText(text);
  }

  /** Another store on this page changed the key. */
  *onNeighbourWrite(text: string | null): Steps {
    if (text === null) this.store.dropUnsaved();
    yield* this.#onText(text);
    if (text === null) this.state.key!.kind = 'empty';
  }

  /** A flush reads the key even with nothing to save, in case an earlier save was overwritten. */
  *save(isFlush?: boolean): Steps {
    if (isFlush || this.store.isDirty) yield* this.key.exclusively(this.#readAndWrite(isFlush));
  }

  *clear(backups: boolean | undefined): Steps {
    try {
      if (backups) yield* this.key.removeBackups();
      yield* this.#refresh();
      const { backup } = this.state.key!;
      if (backup instanceof NewerData) throw backup;
      if (backup === Backup.Unreadable && !backups) yield* this.#ensureBackup();
      yield* this.key.remove();
    } catch (error) {
      if (this.state.key) this.state.key.kind = 'outdated';
      throw error;
    } finally {
      this.state.pendingClears--;
    }
    this.store.noteEmpty();
    this.#setKeyState('empty', null);
    this.reporter.succeed();
    yield* this.events.onWritten(null);
  }

  *#readAndWrite(isFlush: boolean | undefined): Steps {
    const { state } = this;
    let hasWritten = false;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      // A read that hangs must end, or it would keep the lock from every other page.
      const hasChanged = yield* this.#refresh(false, true);
      const { kind } = state.key!;
      const isDue = this.store.isDirty || (isFlush && kind === 'outdated');
      const isConfirmed = hasWritten && !hasChanged;
      if (!isDue || isConfirmed || state.pendingClears) return;
      // Merging and backing up take time, in which the text may change again.
      const tookTime = (yield* this.#ensureBackup()) || hasChanged;
      if (tookTime && attempt < MAX_REREADS) continue;
      hasWritten = yield* this.#write();
      // Where saves can overlap, one more read shows whether this one was replaced.
      if (hasWritten && !this.key.mayRace) return;
    }
    throw new Error('other pages keep replacing it. The next write or flush() tries again.');
  }

  /** Returns false if another page's save came first. */
  *#write(): Steps<boolean> {
    const { store } = this;
    const { text: expected, removed } = this.state.key!;
    let save = store.prepareSave();
    let text = toText(save.value, this.settings, removed, save.stamps);
    let isSaved: boolean | undefined;
    store.isDirty = false;
    try {
      isSaved = text === expected || (yield* this.key.write(expected, text));
    } catch (error) {
      // The stamps of a large change must not be what keeps the value out of a full storage.
      if (save.stamps.entries.length < MANY_STAMPS || !isFull((error as Error).cause)) throw error;
      save = store.prepareSave(true);
      text = toText(save.value, this.settings, removed, save.stamps);
      isSaved = yield* this.key.write(expected, text);
    } finally {
      store.isDirty ||= !isSaved && !this.state.pendingClears;
    }
    if (!isSaved) return false;
    save.finish();
    this.#setKeyState('merged', text, Backup.None, removed);
    this.reporter.succeed();
    if (text !== expected) yield* this.events.onWritten(text);
    return true;
  }

  /** Returns whether it had to write a backup. */
  *#ensureBackup(): Steps<boolean> {
    const known = this.state.key!;
    const { text, backup } = known;
    if (backup instanceof NewerData) throw backup;
    if (!backup) return false;
    try {
      yield* this.key.backUp(asBackup(text!), backup);
    } catch (error) {
      const message = `the stored text must be backed up first, but ${messageOf(error)}`;
      if (backup !== Backup.Conflict) throw Object.assign(error as Error, { message });
    }
    known.backup = Backup.None;
    return true;
  }

  *#refresh(followsRemoval?: boolean, hasTimeout = !!this.state.key): Steps<boolean> {
    const base = this.store.newBase();
    const text = yield* this.#untilStopped(this.key.read(hasTimeout));
    return yield* this.#onText(text, followsRemoval, base);
  }

  /** Deals with the text that is under the key now. Returns whether it is new to this page. */
  *#onText(text: string | null, followsRemoval?: boolean, base?: Stamp): Steps<boolean> {
    const known = this.state.key;
    if (text === known?.text) return false;
    const kindIfUnusable = known && known.kind !== 'empty' ? 'outdated' : 'empty';

    if (text === null || isBlank(text, this.settings)) {
      const isReset = this.#isRemovedOnPurpose(followsRemoval);
      if (isReset) this.store.takeRemoval();
      this.store.noteEmpty(base);
      const kindIfMissing = this.store.isFromStorage ? 'outdated' : kindIfUnusable;
      this.#setKeyState(isReset ? 'empty' : kindIfMissing, text);
      this.reporter.succeed();
      return true;
    }

    try {
      yield* this.#takeText(text, known);
      this.reporter.succeed();
    } catch (error) {
      if (error === STOPPED) throw error;
      const backup = error instanceof NewerData ? error : Backup.Unreadable;
      this.#setKeyState(kindIfUnusable, text, backup);
      this.reporter.refuseText(error);
    }
    return true;
  }

  /** A text that is merely found missing may have expired. A synced store follows its peers instead. */
  #isRemovedOnPurpose(followsRemoval: boolean | undefined): boolean {
    const { key, pendingClears } = this.state;
    if (key?.kind !== 'merged' || pendingClears) return false;
    return followsRemoval || (!!this.settings.storage.subscribe && !this.store.isSynced);
  }

  /** Loads a text, or merges it if the key was `known` already. Throws if it cannot be used. */
  *#takeText(text: string, known: KeyState | undefined): Steps {
    const { state, store, settings } = this;
    const loaded = yield* this.#untilStopped(fromText(text, settings));
    let backup = Backup.Readable;
    if (!state.pendingClears) {
      backup = store.take(loaded, !known);
      // A migration should happen once, not on every visit.
      store.isDirty ||= !known && loaded.version < settings.version;
    }
    this.#setKeyState('merged', text, loaded.inexact ? Backup.Readable : backup, loaded.removed);
    onRollback(() => {
      state.key = undefined;
      this.events.onRollback();
    });
  }

  #setKeyState(
    kind: KeyState['kind'],
    text: string | null,
    backup: KeyState['backup'] = Backup.None,
    removed: string[][] = [],
  ): void {
    this.state.key = { kind, text, backup, removed };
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
