import type { NewerData } from './envelope';
import type { Records } from './records';
import type { Backup } from './storage-key';

/** What one `persist` call knows of its key. */
export interface PersistState {
  /** Absent until the first read has ended. Nothing is written before that. */
  key?: KeyState | undefined;
  readonly records: Records;
  /** Calls of `clear()` that wait for their turn. Until then nothing is loaded or saved. */
  pendingClears: number;
}

/** The base, as it was last read or written. */
export interface KeyState {
  /**
   * - `merged`: the store has all that it can use of the text.
   * - `empty`: there is no usable value, and the store has none that needs saving.
   * - `outdated`: the key lacks what the store had from storage, which a flush puts right.
   */
  kind: 'merged' | 'empty' | 'outdated';
  text: string | null;
  /** It has this code's format and version, so change records can go on top of it. */
  isCurrent?: boolean;
  /** Loading changed it. A record of this page's could then write into an object that it lacks. */
  isReshaped?: boolean;
  /** What must be done before the text is replaced. `NewerData` forbids replacing it. */
  backup?: Backup | NewerData;
  /** What the backups are to hold. */
  backupTexts?: string[];
  /** The default keys that the text lists as removed. */
  removed?: string[][];
}
