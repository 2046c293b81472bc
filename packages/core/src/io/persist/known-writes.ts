import type { Path } from '../../data/path';
import { LOADED, nextTime } from '../../external/write-times';
import { idOf, idsOf, WriteLog } from './write-log';

/** A write that no peer knows of gets its time when it is saved, and so beats what is stored. */
const AT_SAVE = Infinity;

/** The writes that a page knows of, saved or not, and which of them beat those of a stored text. */
export class KnownWrites {
  saved = new WriteLog();
  private readonly unsaved = new Map<string, { path: Path; time: number }>();

  /** `peerTimeAt` says when `sync` knows a path to have been written, if the path is synced. */
  constructor(private readonly peerTimeAt: (path: Path) => number | undefined) {}

  /** Returns false if a peer brought a value that is older than the saved one, or may be. */
  add(path: Path, isFromPeer?: boolean): boolean {
    const peerTime = this.peerTimeAt(path);
    const isLater = peerTime === undefined || peerTime > this.saved.timeAt(path);
    if (isFromPeer && !isLater) return false;
    const hasPeerTime = isFromPeer || (isLater && peerTime! > LOADED);
    this.unsaved.set(idOf(path), { path, time: hasPeerTime ? (peerTime ?? AT_SAVE) : AT_SAVE });
    return !isFromPeer || peerTime !== LOADED;
  }

  /** The key is empty: what was saved must not come back. */
  restart(since: number = nextTime()): void {
    this.saved = new WriteLog(since, this.saved.latest);
  }

  dropUnsaved(): void {
    this.unsaved.clear();
  }

  /**
   * Whether the page's value at a path beats that of a text. The later write wins, and where neither
   * is known to be later, the text does. Text without a log yields to unsaved writes and to peers'.
   */
  beats(theirs: WriteLog | undefined, isSynced: boolean): (path: Path) => boolean {
    const unsaved = this.timed(AT_SAVE, new WriteLog());
    const writes = [...this.unsaved.values()].filter(({ time }) => time > LOADED);
    const parents = new Set(writes.flatMap(({ path }) => idsOf(path)));
    return (path) => {
      // Adding an item gives it a position, which `sync` cannot tell from a move.
      const peerTime = typeof path.at(-1) === 'symbol' ? 0 : (this.peerTimeAt(path) ?? 0);
      if (!theirs) return unsaved.timeAt(path) > 0 || (isSynced && peerTime > LOADED);
      const time = Math.max(theirs.timeAt(path), LOADED);
      const known = Math.max(this.saved.timeAt(path), peerTime);
      if (unsaved.timeAt(path) > time || known > Math.max(time, theirs.floor)) return true;
      if (theirs.timeAt(path) || theirs.floor) return false;
      // The text has no write here, so a peer's loaded value beats it, and so does a write further in.
      return unsaved.timeAt(path) > 0 || parents.has(idOf(path));
    };
  }

  /** Takes in the log of the text under the key. Returns whether it lacks a write that was saved. */
  adopt(theirs: WriteLog | undefined): boolean {
    const { times } = this.saved;
    if (!theirs) {
      this.restart();
      return false;
    }
    const lost = [...times].filter(
      ([id, time]) => time > Math.max(theirs.times.get(id) ?? 0, theirs.floor),
    );
    for (const [id, time] of lost) theirs.add(id, time);
    this.saved = theirs;
    return lost.length > 0;
  }

  /** A stored time in the future shows that the clock went back, and says nothing of who was later. */
  outrank(theirs: WriteLog, now: number): void {
    for (const entry of this.unsaved.values()) {
      if (theirs.timeAt(entry.path) > now) entry.time = AT_SAVE;
    }
  }

  /** The log to store, and what to call afterwards. `isSaved` is absent if the outcome is unknown. */
  prepareSave(): { log: WriteLog; finish(isSaved?: boolean): void } {
    const time = nextTime();
    const log = this.timed(time, this.saved.trimmed()).trimmed();
    const entries = [...this.unsaved];
    const finish = (isSaved?: boolean): void => {
      if (isSaved) this.saved = log;
      for (const [id, entry] of entries) {
        if (isSaved && this.unsaved.get(id) === entry) this.unsaved.delete(id);
        // Others may have read it, and what they write in answer must win.
        if (isSaved === undefined) entry.time = Math.min(entry.time, time);
      }
    };
    return { log, finish };
  }

  /** Adds the unsaved writes to `log`. Those that a `sync` has sent since have its time, the rest `now`. */
  private timed(now: number, log: WriteLog): WriteLog {
    this.unsaved.forEach((entry, id) => {
      const peerTime = entry.time === AT_SAVE ? (this.peerTimeAt(entry.path) ?? 0) : 0;
      if (peerTime > Math.max(this.saved.timeAt(entry.path), LOADED)) entry.time = peerTime;
      log.add(id, entry.time === AT_SAVE ? now : entry.time);
    });
    return log;
  }
}
