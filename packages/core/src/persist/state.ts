import type { NewerData } from './envelope';
import type { Backup } from './storage-key';

/**
 * The state of one `persist` call. `Saver` changes it when it reads or writes the key, and the
 * scheduler decides from it which job to queue.
 */
export interface PersistState {
  /** Absent until the first read has ended. Nothing is written before that. */
  key?: KeyState | undefined;
  /**
   * - `scheduled`: a microtask will queue a save.
   * - `queued`: a save waits for the key's earlier jobs, and will include every write made until then.
   */
  nextSave: 'none' | 'scheduled' | 'queued';
  /** Calls of `clear()` that wait for their turn. Until then nothing is loaded or saved. */
  pendingClears: number;
}

/** What the key held when it was last read or written. */
export interface KeyState {
  /**
   * - `merged`: the store has all that it can use of the text.
   * - `empty`: there is no usable value, and the store has none that needs saving.
   * - `outdated`: the key lacks what the store had from storage, which a flush puts right.
   */
  kind: 'merged' | 'empty' | 'outdated';
  text: string | null;
  /** What must be done before the text is replaced. `NewerData` forbids replacing it. */
  backup: Backup | NewerData;
  /** The default keys that the text lists as removed. */
  removed: string[][];
}
