import { isThenable } from '../../data/kind';
import { messageOf } from '../../data/message-of';
import { nextTime } from '../../external/write-times';
import { onRollback } from '../../runtime/graph/journal';
import { isBlank } from './adopt';
import { logIn, NewerData } from './envelope';
import type { PersistedStore } from './persisted-store';
import { run, wait, type Steps } from './steps';
import { Backup, isFull, type StorageKey } from './storage-key';
import { fromNothing, fromText, toText, type Settings } from './translate';

/** What the key held when it was last read or written. */
interface KeyState {
  /**
   * - `merged`: the store has all that it can use of the text.
   * - `empty`: there is no value, and the store has none that needs saving.
   * - `outdated`: the key lacks what the store had from storage, which a flush puts right.
   */
  kind: 'merged' | 'empty' | 'outdated';
  text: string | null;
  /** What must be done before the text is replaced. `NewerData` forbids that. */
  backup: Backup | NewerData;
  /** The default keys that the text lists as removed. */
  removed: string[][];
  /** When this page first knew of the text. */
  time: number;
}

export interface SaverEvents {
  /** The text under the key cannot be used. This ends no job. */
  onRefused(error: unknown): void;
  onSuccess(): void;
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

/**
 * Keeps one key and one store in step. Invariant: a text is replaced only right after it was read,
 * and merged or else backed up. The methods that return steps must not overlap.
 */
export class Saver {
  /** Calls of `clear()` that wait for their turn. Until then nothing is loaded or saved. */
  pendingClears = 0;
  /** Absent until the first read has ended. */
  state: KeyState | undefined;
  /** Ends the wait for the first read, which may hang, so that the key's next job can run. */
  stopLoading: (() => void) | undefined;

  constructor(
    private readonly key: StorageKey,
    private readonly store: PersistedStore,
    private readonly settings: Settings,
    private readonly events: SaverEvents,
  ) {}

  *load(): Steps {
    yield* this.refresh();
    if (this.state!.backup === Backup.Unreadable) yield* this.ensureBackup();
  }

  /** Another page has changed the key. `written` is the text that it wrote, where that is known. */
  *follow(written?: string | null): Steps {
    yield* this.refresh(true);
    const { kind, text } = this.state!;
    // Two tabs wrote at once, and the one whose text was replaced may be gone by now.
    if (!written || written === text || kind !== 'merged' || this.pendingClears) return;
    try {
      if (!logIn(written)?.hasWritesBeyond(this.store.writes.saved)) return;
      this.store.merge(yield* fromText(written, this.settings), true);
    } catch {
      // It is not under the key, so there is nothing to report.
    }
  }

  /** The user is back from elsewhere. A text that has gone may just have expired, and resets nothing. */
  *catchUp(): Steps {
    const text = yield* this.key.read(true);
    if (text !== null) yield* this.onText(text);
  }

  /** Another store on this page changed the key. */
  *onNeighbourWrite(text: string | null): Steps {
    if (text === null) this.dropUnsaved();
    yield* this.onText(text);
    if (text === null) this.state!.kind = 'empty';
  }

  dropUnsaved(): void {
    this.store.isDirty = false;
    this.store.writes.dropUnsaved();
  }

  /** A flush also makes sure that what was saved earlier is still there. */
  *save(isFlush?: boolean): Steps {
    if (isFlush || this.store.isDirty) yield* this.key.exclusively(this.readAndWrite(isFlush));
  }

  *clear(backups: boolean | undefined): Steps {
    try {
      if (backups) yield* this.key.removeBackups();
      yield* this.refresh();
      const { backup } = this.state!;
      if (backup instanceof NewerData) throw backup;
      if (backup === Backup.Unreadable && !backups) yield* this.ensureBackup();
      yield* this.key.remove();
    } catch (error) {
      if (this.state) this.state.kind = 'outdated';
      throw error;
    } finally {
      this.pendingClears--;
    }
    this.store.writes.restart();
    this.setState('empty', null);
    this.events.onSuccess();
    yield* this.events.onWritten(null);
  }

  private *readAndWrite(isFlush: boolean | undefined): Steps {
    const { store } = this;
    let hasWritten = false;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const hasChanged = yield* this.refresh();
      const { kind } = this.state!;
      const isDue = store.isDirty || (isFlush && kind === 'outdated');
      if (!isDue || this.pendingClears || (hasWritten && !hasChanged)) return;
      // Merging and backing up take time, in which the text may change again.
      const tookTime = (yield* this.ensureBackup()) || hasChanged;
      if ((tookTime && attempt < MAX_REREADS) || (store.isBehind && kind === 'merged')) continue;
      hasWritten = yield* this.write();
      // Where saves can overlap, one more read shows whether this one was replaced.
      if (hasWritten && !this.key.mayRace) return;
    }
    throw new Error('other pages keep replacing it. The next write or flush() tries again.');
  }

  /** Returns false if another page's save came first. */
  private *write(): Steps<boolean> {
    const { store } = this;
    const { text: expected, removed } = this.state!;
    const { log, finish } = store.writes.prepareSave();
    const { value } = store;
    let text = toText(value, this.settings, removed, log);
    let isSaved: boolean | undefined;
    store.isDirty = false;
    try {
      isSaved = text === expected || (yield* this.key.write(expected, text));
    } catch (error) {
      // The log of a large change must not be what keeps the value out of a full storage.
      const short = log.trimmed(0);
      if (short.floor === log.floor || !isFull((error as Error).cause)) throw error;
      text = toText(value, this.settings, removed, short);
      isSaved = yield* this.key.write(expected, text);
    } finally {
      finish(isSaved);
      store.isDirty ||= !isSaved && !this.pendingClears;
    }
    if (!isSaved) return false;
    this.setState('merged', text, Backup.None, removed);
    this.events.onSuccess();
    if (text !== expected) yield* this.events.onWritten(text);
    return true;
  }

  /** Returns whether it had to write a backup. */
  private *ensureBackup(): Steps<boolean> {
    const state = this.state!;
    const { text, backup } = state;
    if (backup instanceof NewerData) throw backup;
    if (!backup) return false;
    try {
      yield* this.key.backUp(text!, backup);
    } catch (error) {
      const message = `the stored text must be backed up first, but ${messageOf(error)}`;
      if (backup !== Backup.Conflict) throw Object.assign(error as Error, { message });
    }
    state.backup = Backup.None;
    return true;
  }

  private *refresh(isAnnounced?: boolean): Steps<boolean> {
    const askedAt = nextTime();
    const text = yield* this.untilStopped(this.key.read(!!this.state));
    return yield* this.onText(text, isAnnounced, askedAt);
  }

  /** Deals with the text that is under the key now. Returns whether it is new to this page. */
  private *onText(
    text: string | null,
    isAnnounced?: boolean,
    askedAt = nextTime(),
  ): Steps<boolean> {
    const { state, store, settings } = this;
    const isNew = text !== state?.text;
    const mayReset = (isAnnounced || settings.isObservable) && !store.isSynced;
    if (!isNew && !(store.isBehind && state.kind === 'merged')) return false;
    store.isBehind = false;
    const unused = state && state.kind !== 'empty' ? 'outdated' : 'empty';

    if (text === null || isBlank(text, settings)) {
      const isRemoval = mayReset && state?.kind === 'merged' && !this.pendingClears;
      if (isRemoval) store.merge(fromNothing(settings));
      store.writes.restart(askedAt);
      this.setState(isRemoval ? 'empty' : store.isFromStorage ? 'outdated' : unused, text);
      this.events.onSuccess();
      return isNew;
    }

    try {
      const now = nextTime();
      const loaded = yield* this.untilStopped(fromText(text, settings));
      // The key was cleared meanwhile, so the text lacks this page's saves on purpose. A time in the
      // future shows only that the clock went back.
      const since = loaded.log?.since ?? 0;
      if (state && since > state.time && since < now) store.writes.saved.times.clear();
      let backup = Backup.Readable;
      if (!this.pendingClears) backup = state ? store.merge(loaded) : store.load(loaded, now);
      if (loaded.inexact) backup = Backup.Readable;
      // A migration should run once, not on every visit.
      store.isDirty ||= !state && !this.pendingClears && loaded.version < settings.version;
      this.setState('merged', text, backup || (isNew ? backup : state.backup), loaded.removed);
      onRollback(() => {
        this.state = undefined;
        this.events.onRollback();
      });
      this.events.onSuccess();
    } catch (error) {
      if (error === STOPPED) throw error;
      this.setState(unused, text, error instanceof NewerData ? error : Backup.Unreadable);
      this.events.onRefused(error);
    }
    return isNew;
  }

  private setState(
    kind: KeyState['kind'],
    text: string | null,
    backup: KeyState['backup'] = Backup.None,
    removed: string[][] = [],
  ): void {
    this.state = { kind, text, backup, removed, time: nextTime() };
    this.store.endLoading();
  }

  private *untilStopped<T>(steps: Steps<T>): Steps<T> {
    const result = run(steps);
    if (this.state || !isThenable(result)) return yield* wait(result);
    return yield* wait(
      new Promise<T>((resolve, reject) => {
        this.stopLoading = () => reject(STOPPED);
        (result as Promise<T>).then(resolve, reject);
      }),
    );
  }
}
