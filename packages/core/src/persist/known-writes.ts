import type { Path } from '../data/path';
import { LOADED, nextTime } from '../replica/write-times';
import { idOf, idsOf, WriteLog } from './write-log';

/** A write that no peer knows of gets its time when it is saved, and so beats what is stored. */
const AT_SAVE = Infinity;

/** Storage lags behind the peers by a few writes. One that lags further costs a backup, no more. */
const KEPT_PEER_TIMES = 256;

/** The writes that a page knows of, saved or not, and which of them beat those of a stored text. */
export class KnownWrites {
  saved = new WriteLog();
  /** The latest write that was stored before this page's last save. A save that overlaps it is later. */
  settledAt = 0;
  readonly #unsaved = new Map<
    string,
    { path: Path; time: number; isFromPeer?: boolean | undefined }
  >();
  /** The times of the latest synced writes that the store has shown, oldest first. */
  readonly #shown = new Set<number>();

  /** `peerTimeAt` says when `sync` knows a path to have been written, if the path is synced. */
  constructor(private readonly peerTimeAt: (path: Path) => number | undefined) {}

  /** Returns false if a peer brought a value that is older than the saved one, or may be. */
  add(path: Path, isFromPeer?: boolean): boolean {
    const id = idOf(path);
    const peerTime = this.peerTimeAt(path);
    const shown = this.#shown;
    if (peerTime && peerTime > LOADED) shown.add(peerTime);
    if (shown.size > KEPT_PEER_TIMES) shown.delete(shown.values().next().value!);
    if (isFromPeer && peerTime !== undefined && peerTime <= this.saved.timeAt(path)) {
      // It replaced a write, saved or not, whose time must not go to the peer's older value.
      this.#unsaved.delete(id);
      this.saved.times.delete(id);
      this.saved.add(id, peerTime);
      return false;
    }
    const time = (isFromPeer ? peerTime : this.#sentAt(path, peerTime)) ?? AT_SAVE;
    this.#unsaved.set(id, { path, time, isFromPeer });
    return time !== LOADED;
  }

  /** Whether a text has a write at `path` that this page has not read, made or had from a peer. */
  isUnseen(theirs: WriteLog | undefined, path: Path): boolean {
    if (!theirs) return true;
    const time = theirs.timeAt(path);
    return time > this.saved.timeAt(path) && !this.#shown.has(time);
  }

  /** Starts a new log, for a key that is empty. Its floor keeps what was saved from coming back. */
  restart(since: number = nextTime()): void {
    this.saved = new WriteLog(since, this.saved.latest);
  }

  dropUnsaved(): void {
    this.#unsaved.clear();
  }

  /**
   * Whether the page's value at a path beats that of a text. The later write wins, and where neither
   * is known to be later, the text does. Text without a log yields to unsaved writes and to peers'.
   */
  beats(theirs?: WriteLog, isSynced?: boolean): (path: Path) => boolean {
    const unsaved = this.#withUnsaved(new WriteLog(), AT_SAVE);
    const writes = [...this.#unsaved.values()].filter(({ time }) => time > LOADED);
    const aboveWrites = new Set(writes.flatMap(({ path }) => idsOf(path)));
    return (path) => {
      // Adding an item gives it a position, which `sync` cannot tell from a move.
      const peerTime = typeof path.at(-1) === 'symbol' ? 0 : (this.peerTimeAt(path) ?? 0);
      const unsavedTime = unsaved.timeAt(path);
      if (!theirs) return unsavedTime > 0 || (!!isSynced && peerTime > LOADED);
      const storedTime = theirs.timeAt(path);
      if (unsavedTime > Math.max(storedTime, LOADED)) return true;
      // A write that the text's log has forgotten may be as late as its floor.
      const latestPossible = Math.max(storedTime, theirs.floor);
      const knownTime = Math.max(this.saved.timeAt(path), peerTime);
      if (knownTime > Math.max(latestPossible, LOADED)) return true;
      // Where the text has no write, a peer's loaded value beats it, and so does a write further in.
      return !latestPossible && (unsavedTime > 0 || aboveWrites.has(idOf(path)));
    };
  }

  /** Takes in the log of the text under the key. Returns whether it lacks a write that was saved. */
  adopt(theirs: WriteLog | undefined): boolean {
    const { times } = this.saved;
    if (!theirs) {
      this.restart();
      return false;
    }
    this.settledAt = Math.max(this.settledAt, theirs.latest);
    const lost = [...times].filter(
      ([id, time]) => time > Math.max(theirs.times.get(id) ?? 0, theirs.floor),
    );
    for (const [id, time] of lost) theirs.add(id, time);
    this.saved = theirs;
    return lost.length > 0;
  }

  /** As `adopt`, at `now`. Stored writes from the future show only that the clock went back, and lose. */
  load(theirs: WriteLog | undefined, now: number): void {
    for (const entry of this.#unsaved.values()) {
      if (!entry.isFromPeer && theirs && theirs.timeAt(entry.path) > now) entry.time = AT_SAVE;
    }
    this.adopt(theirs);
  }

  /** The log to store, and what to call afterwards. `isSaved` is absent if the outcome is unknown. */
  prepareSave(): { log: WriteLog; finish(isSaved?: boolean): void } {
    const time = nextTime();
    const log = this.#withUnsaved(this.saved.trimmed(), time).trimmed();
    const entries = [...this.#unsaved];
    this.settledAt = this.saved.latest;
    const finish = (isSaved?: boolean): void => {
      if (isSaved) this.saved = log;
      for (const [id, entry] of entries) {
        if (isSaved && this.#unsaved.get(id) === entry) this.#unsaved.delete(id);
        // Others may have read it, and what they write in answer must win.
        if (isSaved === undefined) entry.time = Math.min(entry.time, time);
      }
    };
    return { log, finish };
  }

  /** Adds the unsaved writes to `log`. Those that a `sync` has sent since have its time, the rest `now`. */
  #withUnsaved(log: WriteLog, now: number): WriteLog {
    this.#unsaved.forEach((entry, id) => {
      if (entry.time === AT_SAVE)
        entry.time = this.#sentAt(entry.path, this.peerTimeAt(entry.path)) ?? AT_SAVE;
      log.add(id, entry.time === AT_SAVE ? now : entry.time);
    });
    return log;
  }

  /** `peerTime`, if it is that of a write which `sync` has sent since the path was saved. */
  #sentAt(path: Path, peerTime: number = 0): number | undefined {
    return peerTime > LOADED && peerTime > this.saved.timeAt(path) ? peerTime : undefined;
  }
}
